"""Client, auth and channel options, and token parameters."""

import inspect
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from ably.types.authoptions import AuthOptions
from ably.types.channeloptions import ChannelOptions
from ably.types.options import Options, VCDiffDecoder

from .calling import Fields, Missing, Record, SpecFunction, Unsupported, camel, keywords, snake
from .enums import NO_LIVE_OBJECTS

IN_SECONDS = ("httpOpenTimeout", "httpRequestTimeout", "httpMaxRetryDuration")

_NOT_REQUIRED = {
    "agents": "ably-python has no agents option, which is optional (RSC7d6)",
    "fallbackHostsUseDefault": "ably-python has no fallbackHostsUseDefault option, which is optional (TO3k7)",
}


def _parameters(*classes: type) -> set[str]:
    return {name for owner in classes for name in inspect.signature(owner).parameters} - {"kwargs"}


_AUTH_OPTIONS = _parameters(AuthOptions) | {"token"}
_CLIENT_OPTIONS = _parameters(Options) | _AUTH_OPTIONS | {"plugins"}
_CHANNEL_OPTIONS = _parameters(ChannelOptions)


def _require(fields: Fields, known: set[str], what: str) -> None:
    for name in fields:
        if snake(name) not in known:
            if name in _NOT_REQUIRED:
                raise Unsupported(_NOT_REQUIRED[name])
            raise Missing(f"ably-python has no {what} {snake(name)}")


def auth_options(fields: Fields, known: set[str] = _AUTH_OPTIONS) -> Fields:
    _require(fields, known, "option")
    options = keywords(fields)
    if isinstance(options.get("auth_callback"), SpecFunction):
        options["auth_callback"] = _auth_callback(options["auth_callback"])
    return options


def client_options(fields: Fields) -> Fields:
    options = auth_options(fields, _CLIENT_OPTIONS)
    for name in IN_SECONDS:
        if isinstance(fields.get(name), timedelta):
            options[snake(name)] = fields[name].total_seconds()
    for name, plugin in (options.pop("plugins", None) or {}).items():
        if name != "vcdiff":
            raise Unsupported(NO_LIVE_OBJECTS if "objects" in name.lower() else f"ably-python has no {name} plugin")
        options["vcdiff_decoder"] = plugin
    return options


def as_object(owner: type, options: Fields) -> Any:
    """The options classes call `token` by another name than the clients do."""
    return owner(**{"auth_token" if name == "token" else name: value for name, value in options.items()})


def as_arguments(options: Fields | None) -> Fields:
    """Auth's methods take options one by one, and the key in two parts."""
    arguments = dict(options or {})
    if "key" in arguments:
        parsed = AuthOptions(key=arguments.pop("key"))
        arguments.update(key_name=parsed.key_name, key_secret=parsed.key_secret)
    return arguments


def channel_options(fields: Fields) -> Any:
    _require(fields, _CHANNEL_OPTIONS, "channel option")
    return ChannelOptions(**keywords(fields))


def _auth_callback(function: SpecFunction) -> Callable[[Fields], Any]:
    async def callback(params: Fields) -> Any:
        return await function.coroutine(token_params_record(params))

    vars(callback)["spec_function"] = function
    return callback


def token_params_record(params: Fields) -> Record:
    return Record("TokenParams", {camel(name): value for name, value in params.items()})


class SpecDecoder(VCDiffDecoder):  # type: ignore[misc]
    def __init__(self, decode: SpecFunction) -> None:
        self._decode = decode

    def decode(self, delta: bytes, base: bytes) -> Any:
        return self._decode.blocking(delta, base)
