"""Replaces httpx's two transports, the layer that would open sockets."""

import asyncio
from base64 import b64decode, b64encode
from typing import Any

import httpx

from ..rpc import Json
from .world import World, current, gap

_FAULTS: dict[str, tuple[type[httpx.TransportError], str]] = {
    "refused": (httpx.ConnectError, "All connection attempts failed"),
    "dns": (httpx.ConnectError, "[Errno -2] Name or service not known"),
    "timeout": (httpx.ConnectTimeout, ""),
    "reset": (httpx.ReadError, "[Errno 104] Connection reset by peer"),
}


def install() -> None:
    for module in (httpx, httpx._client):
        vars(module).update(HTTPTransport=_BlockingTransport, AsyncHTTPTransport=_Transport)


class _Settings:
    def __init__(self, *_: Any, **settings: Any) -> None:
        """TLS, proxies and pooling are below what a test sees. These two would change it."""
        for name in ("retries", "uds"):
            if settings.get(name):
                raise gap(f"httpx's {name}")


class _BlockingTransport(_Settings, httpx.BaseTransport):
    def handle_request(self, request: httpx.Request) -> httpx.Response:
        world = current()
        return _response(world.request("fetchNow", request=_event(world, request, request.read())))


class _Transport(_Settings, httpx.AsyncBaseTransport):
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
    lines = {name.lower(): values for name, values in event.get("repeated", {}).items()}
    headers = [
        (name.encode(), line.encode())
        for name, joined in event["headers"].items()
        for line in lines.get(name.lower(), [joined])
    ]
    return httpx.Response(event["status"], headers=headers, stream=httpx.ByteStream(b64decode(event["body"])))
