"""Takes a whole stream with the default settings of `websockets`, and prints what came. Usage: URL"""
import asyncio
import json
import struct
import sys
import time

import websockets


async def main():
    samples = gaps = 0
    times = []
    async with websockets.connect(sys.argv[1]) as socket:
        async for message in socket:
            if isinstance(message, bytes):
                _, count, flags = struct.unpack_from("<QII", message)
                samples += count
                gaps += flags & 1
                times.append(time.monotonic())
    print(json.dumps({"samples": samples, "gaps": gaps, "seconds": times[-1] - times[0]}))


asyncio.run(main())
