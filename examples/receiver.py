"""Prints the received power once a second. Needs websockets and numpy: receiver.py [ws://HOST:PORT/iq]"""
import asyncio, json, struct, sys
import numpy as np
import websockets


async def receive(url):
    async with websockets.connect(url) as socket:
        rate = json.loads(await socket.recv())["sampleRate"]
        async for message in socket:
            if isinstance(message, str):  # weather, gap or end
                print(message, flush=True)
                continue
            first, count, flags = struct.unpack_from("<QII", message)
            iq = np.frombuffer(message, "<c8", offset=16)
            if first % rate < count:
                print(f"{first / rate:7.2f} s {10 * np.log10(np.mean(abs(iq) ** 2)):6.1f} dB", flush=True)


asyncio.run(receive(sys.argv[1] if len(sys.argv) > 1 else "ws://127.0.0.1:8765/iq"))
