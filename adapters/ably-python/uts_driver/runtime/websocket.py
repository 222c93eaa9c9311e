"""Replaces `websockets.connect`, keeping that library's exceptions and timeouts: the SDK's behaviour turns on them."""

import asyncio
import contextlib
import errno
import functools
import importlib
import inspect
import socket
from base64 import b64decode, b64encode
from collections import deque
from collections.abc import AsyncIterator, Callable, Generator
from typing import Any

import websockets
from websockets.datastructures import Headers
from websockets.exceptions import ConnectionClosed, ConnectionClosedError, ConnectionClosedOK, InvalidStatus
from websockets.frames import OK_CLOSE_CODES, Close
from websockets.http11 import Response
from websockets.uri import parse_uri

from ..rpc import Json
from .world import current, gap

_DROPPED = 1006
_FAULTS: dict[str, Callable[[], Exception]] = {
    "refused": lambda: ConnectionRefusedError(errno.ECONNREFUSED, "Connect call failed"),
    "dns": lambda: socket.gaierror(socket.EAI_NONAME, "Name or service not known"),
    "timeout": lambda: TimeoutError("timed out during opening handshake"),
    "reset": lambda: ConnectionResetError(errno.ECONNRESET, "Connection reset by peer"),
}


# They govern what happens below the frames that a test sees. Keepalive pings count as answered.
_UNSEEN = {
    *("compression", "ping_interval", "ping_timeout", "max_queue", "read_limit", "write_limit", "logger", "loop"),
    *("proxy", "ssl", "server_hostname", "ssl_handshake_timeout", "ssl_shutdown_timeout", "family"),
}
_MODELLED = frozenset(
    ("additional_headers", "extra_headers", "origin", "user_agent_header", "open_timeout", "close_timeout", "max_size")
)
_TOO_BIG = 1009


def install() -> None:
    # From version 14, `websockets.connect` is a new implementation. Any other way in meets the seal.
    legacy = websockets.connect.__module__ == "websockets.legacy.client"
    for path in ("websockets", "websockets.asyncio.client", *(("websockets.client",) if legacy else ())):
        with contextlib.suppress(ImportError):
            module = importlib.import_module(path)
            vars(module)["connect"] = functools.partial(_Socket, module.connect)


def _settings(real: Any, given: dict[str, Any]) -> dict[str, Any]:
    """The arguments of a call to the real `connect`, with its defaults."""
    declared = inspect.signature(real).parameters
    defaults = {name: each.default for name, each in declared.items() if each.default is not each.empty}
    for name, value in given.items():
        if name not in declared and name not in inspect.signature(asyncio.BaseEventLoop.create_connection).parameters:
            raise TypeError(f"BaseEventLoop.create_connection() got an unexpected keyword argument {name!r}")
        if name not in _UNSEEN | _MODELLED and value != defaults.get(name):
            raise gap(f"websockets.connect's {name}")
    return defaults | given


class _Socket:
    def __init__(self, real: Any, uri: str, **given: Any) -> None:
        settings = _settings(real, given)
        self._world = current()
        self._id = next(self._world.ids)
        self._uri = uri
        own = {"Origin": settings["origin"], "User-Agent": settings.get("user_agent_header")}
        extra = settings.get("additional_headers") or settings.get("extra_headers") or {}
        self._headers = {name: value for name, value in own.items() if value} | dict(extra)
        self._open_timeout = settings["open_timeout"]
        self._close_timeout = settings["close_timeout"] or (None if "close_timeout" in given else 10)
        self._max_size = settings["max_size"]
        self.close_code: int | None = None
        self.close_reason: str | None = None
        self._opened: asyncio.Future[Json] = self._world.loop.create_future()
        self._closed: asyncio.Future[ConnectionClosed] = self._world.loop.create_future()
        self._close_sent: Close | None = None
        self._frames: deque[str | bytes] = deque()
        self._readable = asyncio.Event()

    async def __aenter__(self) -> "_Socket":
        parse_uri(self._uri)
        self._world.receivers[self._id] = self._receive
        self._send("ws.open", url=self._uri, headers=self._headers)
        try:
            await asyncio.wait([self._opened], timeout=self._open_timeout)
        except asyncio.CancelledError:
            self._abort()
            raise
        if not self._opened.done():
            self._abort()
            raise _FAULTS["timeout"]()
        event = self._opened.result()
        if event["type"] == "ws.opened":
            return self
        if "status" in event:
            raise InvalidStatus(Response(event["status"], "", Headers()))
        raise _FAULTS[event.get("fault", "reset")]()

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    def __await__(self) -> Generator[Any, None, "_Socket"]:
        return self.__aenter__().__await__()

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(name) if name.startswith("_") else gap(f"a websockets connection's {name}")

    @property
    def state(self) -> Any:
        state = importlib.import_module("websockets.protocol").State
        return state.CLOSED if self._closed.done() else state.CLOSING if self._close_sent else state.OPEN

    async def __aiter__(self) -> AsyncIterator[str | bytes]:
        if not self._opened.done():
            raise gap("reconnecting by iterating over websockets.connect")
        with contextlib.suppress(ConnectionClosedOK):
            while True:
                yield await self.recv()

    async def recv(self, decode: bool | None = None) -> str | bytes:
        if decode is not None:
            raise gap("the decode argument of a websockets connection's recv")
        while not self._frames:
            if self._closed.done():
                raise self._closed.result()
            self._readable.clear()
            await self._readable.wait()
        return self._frames.popleft()

    async def wait_closed(self) -> None:
        await asyncio.wait([self._closed])

    async def send(self, data: Any, text: bool | None = None) -> None:
        if not isinstance(data, str | bytes | bytearray | memoryview):
            raise gap("sending a message in fragments with websockets")
        if text is not None and text != isinstance(data, str):
            data = data.encode() if isinstance(data, str) else bytes(data).decode()
        if self._close_sent or self._closed.done():
            await self.close()
            raise self._closed.result()
        if isinstance(data, str):
            self._send("ws.send", text=data)
        else:
            self._send("ws.send", binary=b64encode(data).decode())

    async def close(self, code: int = 1000, reason: str = "") -> None:
        if self._closed.done():
            return
        if not self._close_sent:
            self._close_sent = Close(code, reason)
            self._send("ws.close", code=code, reason=reason)
        await asyncio.wait([self._closed], timeout=self._close_timeout)
        self._end(_DROPPED, "")

    def _send(self, kind: str, **fields: object) -> None:
        self._world.send({"type": kind, "id": self._id, **fields})

    def _abort(self) -> None:
        if self._world.receivers.pop(self._id, None):
            self._send("ws.close", code=None, reason="")

    def _receive(self, event: Json) -> None:
        if not self._opened.done() and event["type"] in ("ws.opened", "ws.error", "ws.closed"):
            self._opened.set_result(event)
        if event["type"] == "ws.frame":
            frame = event["text"] if "text" in event else b64decode(event["binary"])
            if self._max_size is not None and len(frame.encode() if isinstance(frame, str) else frame) > self._max_size:
                self._close_sent = Close(_TOO_BIG, "message too big")
                self._send("ws.close", code=_TOO_BIG, reason=self._close_sent.reason)
                self._end(_DROPPED, "")
            else:
                self._frames.append(frame)
                self._readable.set()
        elif event["type"] in ("ws.closed", "ws.error"):
            self._end(event.get("code", _DROPPED), event.get("reason", ""))

    def _end(self, code: int, reason: str) -> None:
        if self._closed.done():
            return
        self._world.receivers.pop(self._id, None)
        self.close_code, self.close_reason = code, reason
        if code == _DROPPED:
            self._closed.set_result(ConnectionClosedError(None, self._close_sent))
        else:
            received = Close(code, reason)
            kind = ConnectionClosedOK if code in OK_CLOSE_CODES else ConnectionClosedError
            self._closed.set_result(kind(received, self._close_sent or received, self._close_sent is None))
        self._readable.set()
