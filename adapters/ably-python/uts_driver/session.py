"""One test's SDK: the session methods of the protocol."""

import asyncio
import inspect
import itertools
from collections.abc import Awaitable, Callable
from typing import Any

from .binding import members, types
from .binding.calling import Refusal, raised_by_sdk, wrong_arguments
from .binding.watching import watch_states
from .rpc import Json
from .runtime.world import World
from .values import Values


class Session:
    def __init__(self, world: World) -> None:
        self.world = world
        self._values = Values(world)
        self._operations = itertools.count(1)
        self._reported = False

    def construct(self, request: Json) -> Json:
        return self._outcome(lambda: types.builder(request["type"])(self._values.fields(request["fields"])))

    def get(self, request: Json) -> Json:
        return self._outcome(lambda: members.get(self._member(request)))

    def set(self, request: Json) -> Json:
        return self._outcome(lambda: members.assign(self._member(request), self._values.decode(request["value"])))

    def call(self, request: Json) -> Json:
        return self._outcome(lambda: members.call(self._member(request), self._values.fields(request["args"])))

    def watch(self, request: Json) -> None:
        watch_states(
            self._values.decode(request["target"]),
            lambda state: self.world.notify("stateChanged", target=request["target"], state=state),
            self._pause,
        )

    def deliver(self, request: Json) -> None:
        receiver = self.world.receivers.get(request["event"].get("id"))
        if receiver:
            receiver(request["event"])

    def resolve(self, request: Json) -> None:
        self._values.resolve(request["id"], request["completion"])

    def step(self, _: Json) -> None:
        self._reported = False
        while not self._reported and not self.world.loop.idle():
            self.world.loop.run_next()

    def advance(self, request: Json) -> Json:
        return {"ms": self.world.loop.advance(request["ms"])}

    def echo(self, request: Json) -> Json:
        return {"value": self._values.encode(self._values.decode(request["value"]))}

    def close(self, _: Json) -> None:
        self.world.close()

    def _pause(self) -> None:
        self._reported = True

    def _member(self, request: Json) -> members.Member:
        return members.Member(self._values.decode(request["target"]), request["type"], request["name"])

    def _outcome(self, operation: Callable[[], Any]) -> Json:
        try:
            result = operation()
        except Exception as error:
            return self._failure(error, at_once=True)
        return self._start(result) if inspect.isawaitable(result) else self._success(result)

    def _start(self, awaitable: Awaitable[Any]) -> Json:
        outcome = {"kind": "pending", "id": next(self._operations)}
        at_once = True

        async def run() -> None:
            nonlocal outcome
            try:
                try:
                    result = await awaitable
                except (Exception, asyncio.CancelledError) as error:
                    if self.world.closed:
                        return
                    ended = self._failure(error, at_once)
                else:
                    ended = self._success(result)
                if at_once and ended["kind"] not in ("value", "thrown"):
                    outcome = ended
                else:
                    self.world.notify("completed", id=outcome["id"], completion=ended)
                    self._pause()
            except Exception as fault:
                self.world.fault = fault

        self.world.loop.start_now(run())
        at_once = False
        return outcome

    def _success(self, result: Any) -> Json:
        return {"kind": "value", "value": self._values.encode(result)}

    def _failure(self, error: BaseException, at_once: bool) -> Json:
        refusal = error if isinstance(error, Refusal) else wrong_arguments(error)
        if refusal and at_once:
            return {"kind": refusal.kind, "reason": str(refusal)}
        if not raised_by_sdk(error):
            raise error
        return {"kind": "thrown", "error": self._values.encode(error)}
