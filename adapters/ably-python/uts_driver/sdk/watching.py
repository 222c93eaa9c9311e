"""Follows the state of a connection or channel by a route that the spec's `off()` does not reach."""

import asyncio
from collections.abc import Callable
from enum import Enum
from typing import Any

from .members import has


def watch_states(target: Any, report: Callable[[str], None], pause: Callable[[], None]) -> None:
    if has(target, "connection_manager"):
        _watch_connection(target, report, pause)
    else:
        _watch_channel(target, report, pause)


def _watch_connection(connection: Any, report: Callable[[str], None], pause: Callable[[], None]) -> None:
    def changed(change: Any) -> None:
        report(change.current.value)
        if (change.previous.value, change.current.value) == ("connected", "disconnected"):
            # The immediate retry is queued ahead of the listeners, so this is the only moment in the state.
            pause()
        else:
            # Listeners hear of the change on the next turn, and a program that awaits the state resumes after them.
            asyncio.get_running_loop().call_soon(pause)

    connection.connection_manager.on("connectionstate", changed)


def _watch_channel(channel: Any, report: Callable[[str], None], pause: Callable[[], None]) -> None:
    emit = channel._emit

    def emit_and_report(event: Any, *args: Any) -> None:
        if isinstance(event, Enum):
            report(event.value)
            pause()
        emit(event, *args)

    channel._emit = emit_and_report
