"""Sends a file of bare samples through the channel. Needs websockets: transmitter.py FILE [ws://HOST:PORT/uplink]"""
import asyncio, sys
import websockets


async def transmit(path, url="ws://127.0.0.1:8765/uplink"):
    # A server that holds the sender back reads no pings and no close until it gets that far.
    async with websockets.connect(url, ping_interval=None, close_timeout=3600) as socket:
        with open(path, "rb") as file:
            while chunk := file.read(65536):
                await socket.send(chunk)


asyncio.run(transmit(*sys.argv[1:]))
