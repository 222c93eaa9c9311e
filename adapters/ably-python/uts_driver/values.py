"""Values on the wire to Python's own, and back."""

import asyncio
import math
from base64 import b64decode, b64encode
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime, timedelta, timezone
from enum import Enum
from typing import Any

from .binding import enums, types
from .binding.calling import EPOCH, Record, Refusal, SpecFunction, raised_by_sdk
from .rpc import Json
from .runtime.world import World

_MILLISECOND = timedelta(milliseconds=1)


class Values:
    def __init__(self, world: World) -> None:
        self._world = world
        self._objects: list[object] = []
        self._handles: dict[int, Json] = {}
        self._functions: dict[int, SpecFunction] = {}
        self._awaited: dict[int, asyncio.Future[Json]] = {}

    def fields(self, wire: Json) -> dict[str, Any]:
        return {name: self.decode(value) for name, value in wire.items()}

    def decode(self, wire: Any) -> Any:
        if isinstance(wire, list):
            return [self.decode(item) for item in wire]
        if not isinstance(wire, dict):
            return wire
        match wire["kind"]:
            case "number":
                return float(wire["text"])
            case "bytes":
                return b64decode(wire["base64"])
            case "record":
                return types.from_record(wire.get("type"), self.fields(wire["fields"]))
            case "enum":
                return enums.member(wire.get("type"), wire["name"])
            case "time":
                return EPOCH + wire["ms"] * _MILLISECOND
            case "duration":
                return wire["ms"] * _MILLISECOND
            case "handle":
                return self._objects[wire["id"] - 1]
            case "callback":
                return self._functions.setdefault(wire["id"], _Callback(self, wire["id"]))
        raise ValueError(f"unknown kind of value: {wire}")

    def encode(self, value: Any) -> Any:
        match value:
            case Enum():
                return {"kind": "enum", "type": type(value).__name__, "name": value.name}
            case float() if not math.isfinite(value):
                return {"kind": "number", "text": str(value).replace("inf", "Infinity").replace("nan", "NaN")}
            case None | bool() | int() | float() | str():
                return value
            case bytes() | bytearray():
                return {"kind": "bytes", "base64": b64encode(value).decode()}
            case list() | tuple():
                return [self.encode(item) for item in value]
            case _Callback():
                return {"kind": "callback", "id": value.id}
            case Record():
                return {**self.encode(value.fields), "type": value.type}
            case Mapping():
                return {"kind": "record", "fields": {str(name): self.encode(item) for name, item in value.items()}}
            case datetime():
                # The SDK's naive datetimes are in UTC.
                moment = value if value.tzinfo else value.replace(tzinfo=timezone.utc)
                return {"kind": "time", "ms": (moment - EPOCH) / _MILLISECOND}
            case timedelta():
                return {"kind": "duration", "ms": value / _MILLISECOND}
        if id(value) not in self._handles:
            self._objects.append(value)
            self._handles[id(value)] = {"kind": "handle", "id": len(self._objects), "types": types.names_of(value)}
        return self._handles[id(value)]

    def run_callback(self, callback: int, args: tuple[Any, ...]) -> Json:
        with self._own_faults():
            return self._world.request("callback", id=callback, args=self.encode(args))

    def completion_of(self, pending: int) -> "asyncio.Future[Json]":
        return self._awaited.setdefault(pending, self._world.loop.create_future())

    def resolve(self, pending: int, completion: Json) -> None:
        future = self._awaited.pop(pending, None)
        if future and not future.done():
            future.set_result(completion)

    def result_of(self, completion: Json) -> Any:
        with self._own_faults():
            if completion["kind"] == "pending":
                raise RuntimeError("a callback that the SDK cannot await had to wait")
            if completion["kind"] == "value":
                return self.decode(completion["value"])
            error = self.decode(completion["error"])
        raise error if isinstance(error, BaseException) else Exception(error)

    @contextmanager
    def _own_faults(self) -> Iterator[None]:
        """The SDK would take the driver's exception for one that the spec's callback threw."""
        try:
            yield
        except Exception as error:
            if isinstance(error, Refusal) or not raised_by_sdk(error):
                self._world.fault = error
            raise


class _Callback(SpecFunction):
    def __init__(self, values: Values, callback: int) -> None:
        self._values = values
        self.id = callback

    def listener(self, *args: Any) -> None:
        answer = self._values.run_callback(self.id, args)
        if answer["kind"] == "thrown":
            self._values.result_of(answer)

    def blocking(self, *args: Any) -> Any:
        return self._values.result_of(self._values.run_callback(self.id, args))

    async def coroutine(self, *args: Any) -> Any:
        answer = self._values.run_callback(self.id, args)
        if answer["kind"] == "pending":
            answer = await self._values.completion_of(answer["id"])
        return self._values.result_of(answer)
