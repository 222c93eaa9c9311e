"""Replaces httpx's two transports, the layer that would open sockets."""

import asyncio
from base64 import b64decode, b64encode
from typing import Any

import httpx

from ..rpc import Json
from .world import World, current

_FAULTS: dict[str, tuple[type[httpx.TransportError], str]] = {
    "refused": (httpx.ConnectError, "All connection attempts failed"),
    "dns": (httpx.ConnectError, "[Errno -2] Name or service not known"),
    "timeout": (httpx.ConnectTimeout, ""),
    "reset": (httpx.ReadError, "[Errno 104] Connection reset by peer"),
}


def install() -> None:
    for module in (httpx, httpx._client):
        vars(module).update(HTTPTransport=_BlockingTransport, AsyncHTTPTransport=_Transport)


class _BlockingTransport(httpx.BaseTransport):
    def __init__(self, **_: Any) -> None:
        pass

    def handle_request(self, request: httpx.Request) -> httpx.Response:
        world = current()
        return _response(world.request("fetchNow", request=_event(world, request, request.read())))


class _Transport(httpx.AsyncBaseTransport):
    def __init__(self, **_: Any) -> None:
        pass

    async def handle_async_request(self, request: httpx.Request) -> httpx.Response:
        world = current()
        event = _event(world, request, await request.aread())
        reply: asyncio.Future[Json] = world.loop.create_future()
        world.receivers[event["id"]] = lambda answer: None if reply.done() else reply.set_result(answer)
        world.send(event)
        try:
            await asyncio.wait([reply], timeout=request.extensions.get("timeout", {}).get("read"))
        finally:
            del world.receivers[event["id"]]
            if not reply.done():
                world.send({"type": "http.abort", "id": event["id"]})
        if not reply.done():
            raise httpx.ReadTimeout("")
        return _response(reply.result())


def _event(world: World, request: httpx.Request, body: bytes) -> Json:
    if request.url.scheme not in ("http", "https"):
        raise httpx.UnsupportedProtocol("Request URL is missing an 'http://' or 'https://' protocol.")
    names = (name.decode("latin-1") for name, _ in request.headers.raw)
    return {
        "type": "http.request",
        "id": next(world.ids),
        "method": request.method,
        "url": f"{request.url.scheme}://{request.url.netloc.decode()}{request.url.raw_path.decode()}",
        "headers": {name: request.headers[name] for name in names},
        "body": b64encode(body).decode(),
    }


def _response(event: Json) -> httpx.Response:
    if event["type"] == "http.error":
        kind, message = _FAULTS[event["fault"]]
        raise kind(message)
    headers = [(name.encode(), value.encode()) for name, value in event["headers"].items()]
    return httpx.Response(event["status"], headers=headers, stream=httpx.ByteStream(b64decode(event["body"])))
