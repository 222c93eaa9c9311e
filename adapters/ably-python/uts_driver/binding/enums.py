import logging
from enum import Enum
from typing import Any

from ably.types.annotation import AnnotationAction
from ably.types.channelmode import ChannelMode
from ably.types.channelstate import ChannelState
from ably.types.connectionstate import ConnectionEvent, ConnectionState
from ably.types.message import MessageAction
from ably.types.presence import PresenceAction as _PresenceConstants

from .calling import Missing, Unsupported

# The SDK's is a class of plain integers.
PresenceAction = Enum(  # type: ignore[misc]
    "PresenceAction", {name: value for name, value in vars(_PresenceConstants).items() if name.isupper()}, type=int
)

_MEMBERS: dict[str | None, dict[str, Any]] = {
    **{
        enum.__name__: dict(enum.__members__)
        for enum in (AnnotationAction, ChannelState, ConnectionEvent, ConnectionState, MessageAction, PresenceAction)
    },
    "ChannelEvent": {**ChannelState.__members__, "UPDATE": "update"},
    "ChannelMode": {"MESSAGE_SUBSCRIBE": ChannelMode.SUBSCRIBE, **ChannelMode.__members__},
    "LogLevel": {
        "NONE": logging.CRITICAL + 1,
        "ERROR": logging.ERROR,
        "WARN": logging.WARNING,
        "INFO": logging.INFO,
        "DEBUG": logging.DEBUG,
        "VERBOSE": logging.DEBUG,
    },
}

NO_LIVE_OBJECTS = "ably-python does not implement LiveObjects"


def member(enum: str | None, name: str) -> Any:
    if name in _MEMBERS.get(enum, {}):
        return _MEMBERS[enum][name]
    if name.startswith("OBJECT_") or (enum or "").startswith("Object"):
        raise Unsupported(NO_LIVE_OBJECTS)
    raise Missing(f"ably-python has no {enum or 'enumeration with the member'} {name}")


def presence_action(value: Any) -> Any:
    return next((action for action in PresenceAction if action == value), value)
