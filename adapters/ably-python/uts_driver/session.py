"""One test's SDK: the session methods of the protocol."""

import asyncio
import inspect
import itertools
from collections.abc import Awaitable
from typing import Any

from .rpc import Json
from .runtime.stack import stack_field
from .runtime.world import World
from .sdk.outcomes import Refusal, is_crash, wrong_arguments
from .sdk.package import raised_by_sdk
from .sdk.watching import watch_states
from .values import Values


class Session:
    def __init__(self, world: World) -> None:
        self.world = world
        self._values = Values(world)
        self._operations = itertools.count(1)
        self._reported = False

    def evaluate(self, request: Json) -> Json:
        try:
            result = self._values.decode(request["expression"])
        except Exception as error:
            return self._failure(error, at_once=True)
        return self._start(result) if inspect.isawaitable(result) else self._success(result)

    def recall(self, request: Json) -> Json:
        return self._values.recall(request["loan"])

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
        refusal = error if isinstance(error, Refusal) else raised_by_sdk(error) and wrong_arguments(error)
        if refusal and at_once:
            return refusal.outcome()
        if not raised_by_sdk(error):
            raise error
        crash = {"crash": True, **stack_field(error)} if is_crash(error) else {}
        return {"kind": "thrown", "error": self._values.encode(error), **crash}
