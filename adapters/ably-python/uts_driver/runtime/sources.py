"""Points Python's clocks and random sources at the session that is running."""

import datetime
import os
import random
import sys
import threading
import time
from collections.abc import Callable, Iterable
from types import ModuleType, SimpleNamespace
from typing import Any

from .world import World, gap

_CLOCKS: dict[str, Callable[[World], float]] = {
    # The extra microsecond keeps `int(time.time() * 1000)` from rounding down to the previous millisecond.
    "time": lambda world: (world.epoch_micros() + 1) / 1e6,
    "time_ns": lambda world: world.epoch_micros() * 1000,
    "monotonic": lambda world: world.loop.time(),
    "monotonic_ns": lambda world: world.loop.micros * 1000,
    "perf_counter": lambda world: world.loop.time(),
}


def install() -> None:
    for name, virtual in _CLOCKS.items():
        setattr(time, name, _clock(virtual, getattr(time, name)))
    # Neither would keep to the session's clock, and the SDK would be blamed for what did not happen in time.
    vars(time)["sleep"] = _refused("time.sleep", time.sleep)
    threading.Thread.start = _refused("threads", threading.Thread.start)  # type: ignore[method-assign]
    # uuid and PyCryptodome draw on the first, `secrets` on the second. Each session seeds `random`.
    os.urandom = random._urandom = random.randbytes  # type: ignore[attr-defined]


def _clock(virtual: Callable[[World], float], real: Callable[[], float]) -> Callable[[], float]:
    main = threading.get_ident()
    # Any other thread is a debugger's.
    return lambda: virtual(World.active) if World.active and threading.get_ident() == main else real()


def _refused(what: str, real: Callable[..., None]) -> Callable[..., None]:
    main = threading.get_ident()

    def refuse(*args: Any) -> None:
        # A debugger sleeps on the SDK's thread at a breakpoint.
        if World.active and threading.get_ident() == main and "debugpy" not in sys.modules:
            raise gap(what)
        real(*args)

    return refuse


class _AnyDatetime(type):
    def __instancecheck__(cls, instance: object) -> bool:
        return isinstance(instance, datetime.datetime)


class _Datetime(datetime.datetime, metaclass=_AnyDatetime):
    @classmethod
    def now(cls, tz: datetime.tzinfo | None = None) -> Any:
        return datetime.datetime.fromtimestamp(time.time_ns() / 1e9, tz)

    @classmethod
    def utcnow(cls) -> Any:
        return cls.now(datetime.timezone.utc).replace(tzinfo=None)


def replace_datetime(modules: Iterable[ModuleType]) -> None:
    """`datetime.now` reads the system clock in C, so the class is replaced where the SDK has imported it."""
    whole = SimpleNamespace(**vars(datetime) | {"datetime": _Datetime})
    for module in modules:
        for name, value in list(vars(module).items()):
            if value is datetime.datetime or value is datetime:
                vars(module)[name] = whole if value is datetime else _Datetime
