"""Stops every connection and DNS look-up, whichever library attempts it. An audit hook cannot be removed."""

import sys

from .world import World

_FORBIDDEN = frozenset(
    f"socket.{name}"
    for name in ("connect", "sendto", "sendmsg", "getaddrinfo", "gethostbyname", "gethostbyaddr", "getnameinfo")
)


def install() -> None:
    sys.addaudithook(_audit)


def _audit(event: str, args: tuple[object, ...]) -> None:
    if event in _FORBIDDEN:
        error = PermissionError(f"the driver is sealed, and does not intercept this use of the network: {event}{args}")
        if World.active:
            World.active.fault = error
        raise error
