"""The properties that are not simply the features spec's name in snake_case."""

import re
from collections.abc import Callable
from datetime import timedelta
from typing import Any
from weakref import WeakKeyDictionary, proxy

from ably.types.channeloptions import ChannelOptions

from .calling import EPOCH, Record, attribute, snake
from .enums import NO_LIVE_OBJECTS, presence_action
from .options import IN_SECONDS, token_params_record

Reader = Callable[[Any], Any]

_NO_PUSH_TARGET = "only platforms that receive push notifications need it"
_NOT_PUBLIC_API = "the features spec does not require it"

# Members that an SDK may lack, with the reason.
OPTIONAL = {
    "RealtimeChannel.object": NO_LIVE_OBJECTS,
    "Client.device": _NO_PUSH_TARGET,
    "Channel.push": _NO_PUSH_TARGET,
    "ChannelStateChange.hasBacklog": "it is optional (RTL2i)",
    "ClientOptions.restHost": "it is optional and deprecated (TO3k2)",
    "ClientOptions.realtimeHost": "it is optional and deprecated (TO3k3)",
    **dict.fromkeys(("*.size", "*.toJson", "*.fromJson", "*.withCipherKey", "*.toQueryParams"), _NOT_PUBLIC_API),
}


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def as_duration(ms: Any) -> Any:
    return timedelta(milliseconds=ms) if _is_number(ms) else ms


def as_time(ms: Any) -> Any:
    return EPOCH + as_duration(ms) if _is_number(ms) else ms


def _read(name: str, convert: Reader = lambda value: value) -> Reader:
    return lambda target: convert(attribute(target, name))


# The defaults of the HTTP timeouts are on the client's Http object, not on its options.
_http_of: "WeakKeyDictionary[Any, Any]" = WeakKeyDictionary()


def _client_options(client: Any) -> Any:
    _http_of[client.options] = proxy(client.http)
    return client.options


def _http_timeout(name: str) -> Reader:
    def read(options: Any) -> Any:
        seconds = attribute(options, name) if options not in _http_of else getattr(_http_of[options], name)
        return timedelta(seconds=seconds) if _is_number(seconds) else seconds

    return read


PROPERTIES: dict[str, Reader] = {
    "Client.options": _client_options,
    "Connection.id": lambda connection: connection.connection_manager.connection_id,
    "Connection.key": _read("connection_details", lambda details: details and details.connection_key),
    "Channel.options": _read("options", lambda options: ChannelOptions.from_dict(options)),
    "HttpPaginatedResponse.headers": _read("headers", dict),
    "AuthOptions.key": lambda options: options.key_name and f"{options.key_name}:{options.key_secret}",
    "AuthOptions.authCallback": _read("auth_callback", lambda callback: callback and callback.spec_function),
    "AuthOptions.token": _read("auth_token"),
    "ClientOptions.defaultTokenParams": _read("default_token_params", token_params_record),
    **{f"ClientOptions.{name}": _http_timeout(snake(name)) for name in IN_SECONDS},
    "CipherParams.key": _read("secret_key"),
    "TokenDetails.capability": _read("capability", str),
    "TokenDetails.issued": _read("issued", as_time),
    "TokenDetails.expires": _read("expires", as_time),
    "TokenRequest.ttl": _read("ttl", as_duration),
    "PresenceMessage.action": _read("action", presence_action),
    "DeviceDetails.push": _read("push", lambda push: push and Record("DevicePushDetails", push)),
    "ErrorInfo.message": _read("message"),
    # An object's address would make the same failure read differently on each run.
    "Error.message": lambda error: re.sub(" at 0x[0-9a-f]+", "", str(error)),
    "*.timestamp": _read("timestamp", as_time),
    # The SDK keeps a list of encodings and joins it, so "none" is spelled as the empty string.
    "*.encoding": _read("encoding", lambda encoding: encoding or None),
}
