"""The features spec's types, and the SDK's class or plain form for each."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from ably import AblyException, AblyRealtime, AblyRest, CipherParams
from ably.types.annotation import Annotation
from ably.types.authoptions import AuthOptions
from ably.types.channeloptions import ChannelOptions
from ably.types.channelsubscription import PushChannelSubscription
from ably.types.device import DeviceDetails
from ably.types.message import Message, MessageAnnotations, MessageVersion
from ably.types.operations import MessageOperation, PublishResult, UpdateDeleteResult
from ably.types.options import Options
from ably.types.presence import PresenceMessage
from ably.types.tokendetails import TokenDetails
from ably.types.tokenrequest import TokenRequest

from . import options
from .calling import Fields, Unsupported, invoke, keywords, millis
from .enums import NO_LIVE_OBJECTS
from .presence_maps import LocalPresenceMap, PresenceMap

# Classes whose name is the features spec's, and whose constructor takes the spec's fields in snake_case.
_CLASSES: dict[str, type] = {
    owner.__name__: owner
    for owner in (
        *(Message, MessageAnnotations, MessageVersion, MessageOperation, PresenceMessage, Annotation),
        *(PublishResult, UpdateDeleteResult, TokenDetails, TokenRequest, DeviceDetails, PushChannelSubscription),
        *(PresenceMap, LocalPresenceMap),
    )
}

# The other classes whose name differs. A subclass that is listed does not inherit names: AblyRealtime is no RestClient.
_NAMES = {
    "ably.rest.rest.AblyRest": ["RestClient", "Client"],
    "ably.realtime.realtime.AblyRealtime": ["RealtimeClient", "Client"],
    "ably.rest.channel.Channels": ["RestChannels", "Channels"],
    "ably.realtime.channel.Channels": ["RealtimeChannels", "Channels"],
    "ably.rest.channel.Channel": ["RestChannel", "Channel"],
    "ably.realtime.channel.RealtimeChannel": ["RealtimeChannel", "Channel"],
    "ably.realtime.annotations.RealtimeAnnotations": ["RealtimeAnnotations", "RestAnnotations"],
    "ably.types.presence.Presence": ["RestPresence"],
    "ably.types.options.Options": ["ClientOptions", "AuthOptions"],
    "ably.util.exceptions.AblyException": ["ErrorInfo", "Error"],
    "builtins.BaseException": ["Error"],
}


def names_of(value: object) -> list[str]:
    names: list[str] = []
    for owner in type(value).__mro__:
        listed = _NAMES.get(f"{owner.__module__}.{owner.__name__}")
        if listed:
            return names + listed
        if owner.__module__.startswith(("ably.", __package__)) and not issubclass(owner, BaseException):
            names += [] if owner.__name__ in ("EventEmitter", "EncodeDataMixin") else [owner.__name__]
    return names


def _client(owner: type) -> Callable[[Fields], Any]:
    def build(fields: Fields) -> Any:
        given = fields.get("options", {})
        if isinstance(given, Options):
            raise Unsupported("ably-python's clients take keyword arguments, and cannot be given an Options object")
        return owner(**given) if isinstance(given, dict) else owner(given)

    return build


def _presence_message(fields: Fields) -> Any:
    given = keywords(fields)
    if isinstance(fields.get("timestamp"), datetime):
        given["timestamp"] = fields["timestamp"].replace(tzinfo=None)
    if "action" in given:
        given["action"] = getattr(given["action"], "value", given["action"])
    return invoke(PresenceMessage, **given)


def _error_info(fields: Fields) -> Any:
    return invoke(AblyException, **{"message": None, "status_code": None, "code": None, **keywords(fields)})


_BUILDERS: dict[str, Callable[[Fields], Any]] = {
    **{name: lambda fields, owner=owner: invoke(owner, **keywords(fields)) for name, owner in _CLASSES.items()},
    "RestClient": _client(AblyRest),
    "RealtimeClient": _client(AblyRealtime),
    "ClientOptions": lambda fields: options.as_object(Options, options.client_options(fields)),
    "AuthOptions": lambda fields: options.as_object(AuthOptions, options.auth_options(fields)),
    "ChannelOptions": options.channel_options,
    "CipherParams": lambda fields: invoke(CipherParams, **keywords(fields, key="secret_key")),
    "PresenceMessage": _presence_message,
    "ErrorInfo": _error_info,
    "Error": lambda fields: Exception(fields.get("message")),
    "VCDiffDecoder": lambda fields: options.SpecDecoder(fields["decode"]),
}

# Types that the SDK's methods take as a dict or as keyword arguments.
_AS_DICT: dict[str, Callable[[Fields], Fields]] = {
    "ClientOptions": options.client_options,
    "AuthOptions": options.auth_options,
    "TokenParams": keywords,
    "QueryParams": keywords,
    "CipherParams": keywords,
    "DeviceDetails": dict,
    "PushChannelSubscription": dict,
}


def builder(name: str) -> Callable[[Fields], Any]:
    if name in _BUILDERS:
        return _BUILDERS[name]
    raise _no_such_type(name)


def class_named(name: str) -> type:
    owner: type | None = {**_CLASSES, "ErrorInfo": AblyException, "ChannelOptions": ChannelOptions}.get(name)
    if owner is None:
        raise _no_such_type(name)
    return owner


def _no_such_type(name: str) -> Exception:
    if name == "Backoff":
        return Unsupported("ably-python has no function that computes a retry delay")
    if name.startswith(("Live", "InternalLive", "Object", "RealtimeObject", "PathObject")):
        return Unsupported(NO_LIVE_OBJECTS)
    return Unsupported(f"ably-python has no {name} class")


def from_record(name: str | None, fields: Fields) -> Any:
    """The form in which the SDK's methods take plain data."""
    if name is None:
        return fields
    if name in _AS_DICT:
        return _AS_DICT[name](fields)
    if name in _BUILDERS:
        return _BUILDERS[name](fields)
    return {field: millis(value) for field, value in fields.items()}
