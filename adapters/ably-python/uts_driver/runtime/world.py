"""Everything outside the SDK that one session owns."""

import asyncio
import itertools
import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import ClassVar

from ..rpc import Json, Peer
from .loop import VirtualLoop
from .stack import stack_field


class World:
    active: ClassVar["World | None"] = None
    _owner_of_random: ClassVar["World | None"] = None

    def __init__(self, peer: Peer, session: int, seed: int, now: float) -> None:
        self.loop = VirtualLoop(self._uncaught)
        self.ids = itertools.count(1)
        # The requests and sockets that are open, each with its receiver of network events.
        self.receivers: dict[int, Callable[[Json], None]] = {}
        # A fault of the driver's own, kept here because the SDK may swallow the exception.
        self.fault: Exception | None = None
        self.closed = False
        self._peer = peer
        self._session = session
        self._epoch_micros = round(now * 1000)
        self._random_state = random.Random(seed).getstate()

    def epoch_micros(self) -> int:
        return self._epoch_micros + self.loop.micros

    def notify(self, method: str, **params: object) -> None:
        if not self.closed and World.active is self:
            self._peer.notify(method, {"session": self._session, **params})

    def send(self, event: Json) -> None:
        self.notify("send", event=event)

    def request(self, method: str, **params: object) -> Json:
        if self.closed:
            raise asyncio.CancelledError
        with self.loop.in_callback():
            return self._peer.request(method, {"session": self._session, **params})

    @contextmanager
    def entered(self) -> Iterator[None]:
        outer = World.active
        self._activate()
        try:
            yield
        finally:
            if outer:
                outer._activate()
            else:
                World.active = None
                asyncio._set_running_loop(None)

    def close(self) -> None:
        self.closed = True
        self.loop.shut_down()

    def _activate(self) -> None:
        World.active = self
        asyncio._set_running_loop(self.loop)
        owner = World._owner_of_random
        if owner is not self:
            if owner:
                owner._random_state = random.getstate()
            random.setstate(self._random_state)
            World._owner_of_random = self

    def _uncaught(self, error: object) -> None:
        # asyncio logs such an exception and carries on.
        self.notify("uncaught", message=repr(error), fatal=False, **stack_field(error))


def gap(what: str) -> Exception:
    """Ends the test in an error. The SDK may swallow the exception, and must not be blamed for what follows."""
    current().fault = error = NotImplementedError(f"the driver's stand-in does not cover {what}")
    return error


def current() -> World:
    if World.active is None:
        raise RuntimeError("the SDK ran outside any session")
    return World.active
