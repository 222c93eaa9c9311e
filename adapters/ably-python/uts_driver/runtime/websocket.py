"""Replaces `websockets.connect`, keeping that library's exceptions and timeouts: the SDK's behaviour turns on them."""

import asyncio
import errno
import socket
from base64 import b64decode, b64encode
from collections import deque
from collections.abc import AsyncIterator, Callable

import websockets
import websockets.asyncio.client
from websockets.datastructures import Headers
from websockets.exceptions import ConnectionClosed, ConnectionClosedError, ConnectionClosedOK, InvalidStatus
from websockets.frames import OK_CLOSE_CODES, Close
from websockets.http11 import Response
from websockets.uri import parse_uri

from ..rpc import Json
from .world import current

_DROPPED = 1006
_FAULTS: dict[str, Callable[[], Exception]] = {
    "refused": lambda: ConnectionRefusedError(errno.ECONNREFUSED, "Connect call failed"),
    "dns": lambda: socket.gaierror(socket.EAI_NONAME, "Name or service not known"),
    "timeout": lambda: TimeoutError("timed out during opening handshake"),
    "reset": lambda: ConnectionResetError(errno.ECONNRESET, "Connection reset by peer"),
}


def install() -> None:
    for module in (websockets, websockets.asyncio.client):
        vars(module)["connect"] = _Socket


class _Socket:
    def __init__(
        self,
        uri: str,
        *,
        additional_headers: dict[str, str] | None = None,
        open_timeout: float | None = 10,
        close_timeout: float | None = 10,
    ) -> None:
        self._world = current()
        self._id = next(self._world.ids)
        self._uri = uri
        self._headers = dict(additional_headers or {})
        self._open_timeout = open_timeout
        self._close_timeout = close_timeout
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

    async def __aiter__(self) -> AsyncIterator[str | bytes]:
        while self._frames or not self._closed.done():
            if self._frames:
                yield self._frames.popleft()
            else:
                self._readable.clear()
                await self._readable.wait()
        if not isinstance(self._closed.result(), ConnectionClosedOK):
            raise self._closed.result()

    async def send(self, data: str | bytes) -> None:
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
            self._frames.append(event["text"] if "text" in event else b64decode(event["binary"]))
            self._readable.set()
        elif event["type"] in ("ws.closed", "ws.error"):
            self._end(event.get("code", _DROPPED), event.get("reason", ""))

    def _end(self, code: int, reason: str) -> None:
        if self._closed.done():
            return
        self._world.receivers.pop(self._id, None)
        if code == _DROPPED:
            self._closed.set_result(ConnectionClosedError(None, self._close_sent))
        else:
            received = Close(code, reason)
            kind = ConnectionClosedOK if code in OK_CLOSE_CODES else ConnectionClosedError
            self._closed.set_result(kind(received, self._close_sent or received, self._close_sent is None))
        self._readable.set()
