"""Receive, steer and score the stream of `fadecast serve`, or fade an array. See docs/python.md.

    server = fadecast.Server()
    with server.scorer() as scorer, server.stream(gains=True) as stream:
        for block in stream:
            scorer.send(demodulate(block.iq))
        print(scorer.score())
"""
from __future__ import annotations

import asyncio
import json
import os
import re
import shutil
import struct
import subprocess
import threading
import urllib.error
import urllib.parse
import urllib.request
import warnings
from dataclasses import dataclass
from typing import Any, Callable, Iterator, Mapping, Sequence, TypeVar, Union

import numpy as np
import websockets
import websockets.exceptions
import websockets.version
from numpy.typing import ArrayLike, NDArray

__all__ = ["Block", "FadecastError", "Scorer", "Server", "Stream", "fade"]

Time = Union[float, str, None]
"""Seconds, or text such as "300ms"."""

_HEADER = struct.Struct("<QII")
_PARTS = ("iq", "gains", "clean", "bits")
_TIMEOUT_S = 10
_Self = TypeVar("_Self", bound="_Socket")


class FadecastError(Exception):
    """A refusal or a failure. `code` is stable, and the text gives the cause and the mend."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True)
class Block:
    """One stretch of the stream. The arrays are read-only, and those not asked for are None."""

    sample: int
    """Index of the first sample."""
    iq: NDArray[np.complex64]
    gains: NDArray[np.complex64] | None
    clean: NDArray[np.complex64] | None
    bits: NDArray[np.uint8] | None
    """The channel bits of the symbols that peak in this stretch, each 0 or 1."""
    first_bit: int | None
    """Index of `bits[0]` among all the bits sent."""
    events: list[dict[str, Any]]
    """The weather, drop and gap messages that came with this block."""


class Server:
    """A running `fadecast serve`. The verbs that steer it return the sample at which the change begins."""

    def __init__(self, address: str | int | None = None, token: str | None = None) -> None:
        """`address` is a URL, HOST:PORT or a port. Both default as for `fadecast ctl`."""
        text = str(address or os.environ.get("FADECAST_URL") or 8765)
        text = f"127.0.0.1:{text}" if text.isdigit() else text
        url = urllib.parse.urlsplit(text if "://" in text else f"http://{text}")
        self.url = f"http{'s' if url.scheme in ('https', 'wss') else ''}://{url.netloc}"
        in_address = dict(urllib.parse.parse_qsl(url.query)).get("token")
        self._token = token or in_address or os.environ.get("FADECAST_TOKEN")

    def stream(self, *, gains: bool = False, clean: bool = False, bits: bool = False, gaps: bool = False) -> Stream:
        """Joins the stream. Reading too slowly raises an error, unless `gaps` allows samples to be missed."""
        parts = [name for name, wanted in zip(_PARTS[1:], (gains, clean, bits)) if wanted]
        return Stream(self, parts, gaps)

    def scorer(self, format: str | None = None) -> Scorer:
        """Opens the way back for a receiver's bits. `format` is as for `fadecast score`."""
        return Scorer(self, "/score", {"format": format})

    def status(self) -> dict[str, Any]:
        return self._request("/api/status")

    def save_scenario(self) -> dict[str, Any]:
        """A scenario that renders this run again."""
        return self._request("/api/scenario")

    def set_weather(self, state: str, *, at: Time = None, ramp: Time = None) -> int:
        return self._change("weather", {"state": state}, at=at, ramp=ramp)

    def follow_script(self, *, at: Time = None, ramp: Time = None) -> int:
        return self._change("weather", {"scripted": True}, at=at, ramp=ramp)

    def set_snr(self, snr_db: float | None, *, at: Time = None, ramp: Time = None) -> int:
        """None switches the noise off."""
        return self._change("snr", {"snrDb": snr_db}, at=at, ramp=ramp)

    def set_state(self, state: str, settings: Mapping[str, Any], *, at: Time = None, ramp: Time = None) -> int:
        return self._change("state", {"state": state, "settings": dict(settings)}, at=at, ramp=ramp)

    def send(self, event: str, *, at: Time = None) -> int:
        """Raises an event of the scenario's chart."""
        return self._change("event", {"event": event}, at=at)

    def set_interferer(self, name: str, on: bool, *, at: Time = None) -> int:
        return self._change("interferer", {"name": name, "on": on}, at=at)

    def drop(self, samples: int, *, at: Time = None, fill: str | None = None) -> int:
        """Cuts samples out, or with fill="zeros" blanks them."""
        return self._change("drop", {"samples": samples}, at=at, fill=fill)

    def pause(self) -> int:
        return self._change("pause", {})

    def resume(self) -> int:
        return self._change("resume", {})

    def _change(self, route: str, body: dict[str, Any], **optional: Any) -> int:
        body.update((key, value) for key, value in optional.items() if value is not None)
        return int(self._request(f"/api/{route}", _json(body).encode())["sample"])

    def _request(self, path: str, body: bytes | None = None) -> dict[str, Any]:
        headers = {"Authorization": f"Bearer {self._token}"} if self._token else {}
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            try:
                response = direct.open(urllib.request.Request(self.url + path, body, headers), timeout=_TIMEOUT_S)
            except urllib.error.HTTPError as error:
                with error:
                    refusal = json.load(error)
                raise FadecastError(refusal["code"], refusal["message"]) from None
            with response:
                return dict(json.load(response))
        except OSError:
            message = f'No answer from {self.url}. Check the address, and that "fadecast serve" is running.'
            raise FadecastError("NO_SERVER", message) from None
        except (ValueError, KeyError, TypeError):
            raise FadecastError("NOT_FADECAST", f"{self.url} does not answer as fadecast does. Check the port.") from None


class _Socket:
    """A WebSocket on a thread of its own, so that callers need no asyncio, in a script or in a notebook."""

    def __init__(self, server: Server, path: str, query: Mapping[str, str | None]) -> None:
        given = {key: value for key, value in {**query, "token": server._token}.items() if value}
        path += f"?{urllib.parse.urlencode(given)}"
        # A server that holds the stream back answers no pings. From version 15, websockets would use a proxy.
        options: dict[str, Any] = {"ping_interval": None, "max_size": None, "close_timeout": 0.3}
        if int(websockets.version.version.split(".")[0]) >= 15:
            options["proxy"] = None
        connect = getattr(websockets, "connect")  # It is loaded on use, which hides it from type checkers.
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        try:
            self._socket = self._wait(lambda: connect(f"ws{server.url[4:]}{path}", **options))
        except (OSError, asyncio.TimeoutError, websockets.exceptions.InvalidHandshake) as error:
            self._stop_thread()
            server._request(path)  # A plain request to the same address is told why.
            raise FadecastError("NO_STREAM", f"The WebSocket did not open: {error}") from None

    def _wait(self, start: Callable[[], Any]) -> Any:
        async def run() -> Any:
            return await start()

        try:
            return asyncio.run_coroutine_threadsafe(run(), self._loop).result()
        except websockets.exceptions.ConnectionClosed as error:
            raise FadecastError("CONNECTION_LOST", f"The server closed the connection: {error}") from None

    def _stop_thread(self) -> None:
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def close(self) -> None:
        if not self._loop.is_closed():
            self._wait(self._socket.close)
            self._stop_thread()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class Stream(_Socket):
    """Iterate over it for blocks, until the stream ends."""

    def __init__(self, server: Server, parts: Sequence[str], gaps: bool) -> None:
        super().__init__(server, "/iq", {"with": ",".join(parts)})
        self._gaps = gaps
        self._ended = False
        self.hello: dict[str, Any] = self._text(self._wait(self._socket.recv))
        self.sample_rate: float = self.hello["sampleRate"]
        self.source: dict[str, Any] = self.hello["source"]
        """Its `modulation`, `symbolRate`, `rolloff` and `framing`, where it has them."""

    def __iter__(self) -> Iterator[Block]:
        parts: dict[str, Any] = {}
        events: list[dict[str, Any]] = []
        while not self._ended:
            message = self._wait(self._socket.recv)
            if isinstance(message, str):
                events.append(self._text(message))
                continue
            sample, _, flags = _HEADER.unpack_from(message)
            part = _PARTS[flags >> 8 & 0xFF]
            if part == "bits":
                (parts["first_bit"],) = struct.unpack_from("<Q", message, _HEADER.size)
                parts[part] = np.frombuffer(message, np.uint8, offset=_HEADER.size + 8)
            else:
                parts[part] = np.frombuffer(message, "<c8", offset=_HEADER.size)
            if part == "iq":  # It comes after the block's other parts.
                absent: dict[str, Any] = dict.fromkeys([*_PARTS, "first_bit"])
                yield Block(sample=sample, events=events, **{**absent, **parts})
                parts, events = {}, []

    def _text(self, text: str) -> dict[str, Any]:
        message: dict[str, Any] = json.loads(text)
        self._ended = message["type"] == "end"
        if message["type"] == "error":
            raise FadecastError(message["code"], message["message"])
        if message["type"] == "gap" and not self._gaps:
            lost = f"{message['count']} samples from sample {message['sample']} on were missed"
            raise FadecastError("GAP", f"{lost}. Read faster, serve with --pace max, or pass gaps=True.")
        return message


class Scorer(_Socket):
    """Takes a receiver's bits back to the server, which compares them with those that it sent."""

    def send(self, bits: ArrayLike) -> None:
        """Integers or booleans go as one byte each, floats as float32, and complex symbols as cf32."""
        array = np.frombuffer(bits, np.uint8) if isinstance(bits, bytes) else np.asarray(bits)
        data = array.astype({"f": "<f4", "c": "<c8"}.get(array.dtype.kind, "u1")).tobytes()
        for at in range(0, len(data), 1 << 16):
            self._wait(lambda: self._socket.send(data[at : at + (1 << 16)]))

    def score(self) -> dict[str, Any]:
        """`locked`, `bits`, `errors`, `ber` and `slips`, over everything sent so far."""
        self._wait(lambda: self._socket.send('{"type":"score"}'))
        return dict(json.loads(self._wait(self._socket.recv)))


def fade(
    samples: ArrayLike,
    sample_rate: float,
    scenario: str | os.PathLike[str] | None = None,
    *,
    seed: int | str | None = None,
    settings: Mapping[str, Any] | None = None,
    command: Sequence[str] = ("fadecast",),
) -> NDArray[np.complex64]:
    """Passes complex samples through `fadecast render`. `settings` are as for --set: {"noise.snrDb": 10}."""
    array = np.asarray(samples, "<c8")
    if array.ndim != 1:
        raise FadecastError("BAD_USAGE", f"The samples have the shape {array.shape}. Give one row of complex values.")
    program = shutil.which(command[0])
    if not program:
        mend = 'Install fadecast with npm, or pass command=["node", ".../dist/cli/main.js"].'
        raise FadecastError("NO_COMMAND", f"{command[0]} is not on the path. {mend}")
    flags = ["--input=-", "--input-format=cf32", f"--sample-rate={float(sample_rate)!r}", "--format=cf32", "--output=-"]
    flags += [f"--set={key}={_json(value)}" for key, value in (settings or {}).items()]
    flags += [] if seed is None else [f"--seed={seed}"]
    flags += [] if scenario is None else ["--", os.fspath(scenario)]
    result = subprocess.run([program, *command[1:], "render", *flags], input=array.tobytes(), capture_output=True)
    log = result.stderr.decode(errors="replace")
    if result.returncode != 0:
        raise FadecastError("RENDER_FAILED", log.strip())
    for warning in re.findall(r"^warning: (.*)", log, re.MULTILINE):
        warnings.warn(warning, stacklevel=2)
    return np.frombuffer(result.stdout, "<c8").copy()


def _json(value: Any) -> str:
    """Also takes NumPy's numbers and arrays."""
    return json.dumps(value, allow_nan=False, default=lambda item: np.asarray(item).tolist())
