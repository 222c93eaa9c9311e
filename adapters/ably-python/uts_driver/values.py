"""Values and expressions on the wire to Python's own values, and back."""

import asyncio
import math
from base64 import b64decode, b64encode
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime, timedelta, timezone
from enum import Enum
from types import MethodType
from typing import Any

from .rpc import Json
from .runtime.world import World
from .sdk import members
from .sdk.outcomes import Refusal
from .sdk.package import classes_of, raised_by_sdk

# The SDK's datetimes are naive, and in UTC.
_EPOCH = datetime(1970, 1, 1)
_MILLISECOND = timedelta(milliseconds=1)


class Values:
    def __init__(self, world: World) -> None:
        self._world = world
        self._objects: list[object] = []
        self._handles: dict[int, Json] = {}
        self._functions: dict[int, _Callback] = {}
        # For each loan and name: the value, the number of handles when it was lent, and its copy then.
        self._loans: dict[int, dict[str, tuple[Any, int, Any]]] = {}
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
                return self.fields(wire["fields"])
            case "time":
                return _EPOCH + wire["ms"] * _MILLISECOND
            case "duration":
                return wire["ms"] * _MILLISECOND
            case "handle":
                return self._objects[wire["id"] - 1]
            case "callback":
                function = self._functions.setdefault(wire["id"], _Callback(self, wire["id"]))
                return getattr(function, wire.get("style", "listener"))
        result = self._evaluate(wire)
        return (result or None) if wire.get("zeroIsAbsent") else result

    def _evaluate(self, wire: Json) -> Any:
        match wire["kind"]:
            case "export":
                return members.export(wire["name"])
            case "has":
                return members.has(self.decode(wire["target"]), wire["name"])
            case "get":
                return members.get(self.decode(wire["target"]), wire["name"])
            case "set":
                return members.assign(self.decode(wire["target"]), wire["name"], self.decode(wire["value"]))
            case "call":
                target, name = self.decode(wire["target"]), wire.get("name")
                if target is None:
                    return None
                function = members.get(target, name) if name else target
                args = self.decode(wire["args"])
                named = self.fields(wire.get("named", {})) | (self.decode(wire.get("spread")) or {})
                return members.call(function, name, args, named)
            case "lend":
                value, known = self.decode(wire["value"]), len(self._objects)
                self._loans.setdefault(wire["loan"], {})[wire["name"]] = (value, known, self._copy(value, known))
                return value
        raise ValueError(f"unknown kind of value: {wire}")

    def recall(self, loan: int) -> Json:
        lent = self._loans.get(loan, {}).items()
        return {
            "before": {name: before for name, (_, _, before) in lent},
            "now": {name: self._copy(value, known) for name, (value, known, _) in lent},
        }

    def _copy(self, value: Any, known: int, depth: int = 0) -> Any:
        """Plain data at every depth, but for the first `known` handles, which the spec can look into for itself."""
        handle = self._handles.get(id(value))
        if handle and handle["id"] <= known:
            return handle
        if depth > 32 or callable(value):
            return None
        if isinstance(value, list | tuple):
            return [self._copy(item, known, depth + 1) for item in value]
        if not isinstance(value, Mapping) and (isinstance(value, Enum) or not hasattr(value, "__dict__")):
            return self.encode(value)
        entries = value if isinstance(value, Mapping) else {k.rpartition("__")[2]: v for k, v in vars(value).items()}
        return {"kind": "record", "fields": {str(k): self._copy(v, known, depth + 1) for k, v in entries.items()}}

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
            case MethodType(__self__=_Callback() as function):
                return {"kind": "callback", "id": function.id}
            case Mapping():
                return {"kind": "record", "fields": {str(name): self.encode(item) for name, item in value.items()}}
            case datetime():
                moment = value.astimezone(timezone.utc).replace(tzinfo=None) if value.tzinfo else value
                return {"kind": "time", "ms": (moment - _EPOCH) / _MILLISECOND}
            case timedelta():
                return {"kind": "duration", "ms": value / _MILLISECOND}
        if id(value) not in self._handles:
            self._objects.append(value)
            self._handles[id(value)] = {"kind": "handle", "id": len(self._objects), "types": classes_of(value)}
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


class _Callback:
    """A function of the spec, in each style that the table names. Bound methods compare equal, so `off` works."""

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
