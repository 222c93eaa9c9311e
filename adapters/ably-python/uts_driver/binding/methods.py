"""The methods that are not simply the features spec's name and parameters in snake_case."""

from collections.abc import Awaitable, Callable
from typing import TYPE_CHECKING, Any

from ably.types.authoptions import AuthOptions
from ably.util import crypto

from . import options
from .calling import Fields, Missing, SpecFunction, Unsupported, attribute, invoke, keywords, millis
from .enums import PresenceAction
from .properties import as_duration, as_time

if TYPE_CHECKING:
    from .members import Member

Method = Callable[["Member", Fields], Any]


def _renamed(name: str | None = None, /, **parameters: str) -> Method:
    def call(member: "Member", args: Fields) -> Any:
        return invoke(attribute(member.owner(), name) if name else member.native(), **keywords(args, **parameters))

    return call


def _returning(convert: Callable[[Any], Any]) -> Method:
    async def converted(result: Awaitable[Any]) -> Any:
        return convert(await result)

    return lambda member, args: converted(invoke(member.native(), **keywords(args)))


def _spread(member: "Member", args: Fields) -> Any:
    """Query parameters are keyword arguments."""
    return invoke(member.native(), **{name: millis(value) for name, value in (args.get("params") or {}).items()})


def _listening(member: "Member", args: Fields) -> Any:
    """on, off, subscribe and the like take `*args`, so the overloads that they lack have to be named here."""
    if "filter" in args:
        raise Missing(f"ably-python's {member.type}.{member.name} does not take a message filter")
    if "actions" in args:
        raise Unsupported("ably-python takes no list of actions, which is for languages with overloading (RTP6b)")
    if args and "listener" not in args:
        raise Missing(f"ably-python's {member.type}.{member.name} cannot be called without a listener")
    selectors = [value for name, value in args.items() if name != "listener"]
    given = [value.name.lower() if isinstance(value, PresenceAction) else value for value in selectors]
    if "listener" in args:
        given.append(args["listener"].listener if isinstance(args["listener"], SpecFunction) else args["listener"])
    return member.native()(*given)


def _request(member: "Member", args: Fields) -> Any:
    version = {"version": str(args["version"])} if args.get("version") is not None else {}
    return invoke(member.native(), **{**args, **version})


def _authorize(member: "Member", args: Fields) -> Any:
    given = args.get("authOptions")
    converted = options.as_object(AuthOptions, given) if isinstance(given, dict) else given
    return invoke(member.native(), args.get("tokenParams"), converted)


def _token(member: "Member", args: Fields) -> Any:
    return invoke(member.native(), args.get("tokenParams"), **options.as_arguments(args.get("authOptions")))


def _rest_channel(member: "Member", args: Fields) -> Any:
    return member.native()(args.get("name"), **(args["options"].to_dict() if args.get("options") else {}))


def _set_rest_options(member: "Member", args: Fields) -> None:
    member.target.options = args["options"].to_dict()


def _rest_publish(member: "Member", args: Fields) -> Any:
    if "name" in args or "data" in args or not args:
        return member.native()(**args)
    return member.native()(args.get("message", args.get("messages")), params=args.get("params"))


def _realtime_publish(member: "Member", args: Fields) -> Any:
    if args.get("params") is not None:
        raise Missing("ably-python's RealtimeChannel.publish does not take params")
    if "message" in args or "messages" in args:
        return member.native()(args.get("message", args.get("messages")))
    return member.native()(args.get("name"), args.get("data"))


def _from_encoded(name: str) -> Method:
    def call(member: "Member", args: Fields) -> Any:
        params = args.get("options") and args["options"].cipher
        return attribute(member.owner(), name)(args["json"], params and crypto.get_cipher(params))

    return call


def _subscription_for(member: "Member", args: Fields) -> Any:
    return invoke(member.owner(), **keywords(args))


_PAYLOADS = ("Message", "PresenceMessage", "Annotation")

METHODS: dict[str, Method] = {
    "Client.request": _request,
    "Client.stats": _spread,
    "Client.time": _returning(as_time),
    "Auth.authorize": _authorize,
    "Auth.requestToken": _token,
    "Auth.createTokenRequest": _token,
    "Connection.ping": _returning(as_duration),
    "Connection.checkConnectivity": lambda member, _: member.target.connection_manager.check_connection(),
    "Channels.exists": lambda member, args: args["name"] in member.target,
    "Channels.iterate": lambda member, _: list(member.target),
    "RestChannels.get": _rest_channel,
    "RestChannel.setOptions": _set_rest_options,
    "RestChannel.publish": _rest_publish,
    "RealtimeChannel.setOptions": _renamed(options="channel_options"),
    "RealtimeChannel.publish": _realtime_publish,
    "Channel.getMessage": _renamed(serial="serial_or_message"),
    "Channel.getMessageVersions": _renamed(serial="serial_or_message"),
    **{f"RestAnnotations.{name}": _renamed(messageSerial="msg_or_serial") for name in ("publish", "delete", "get")},
    "RestPresence.get": _spread,
    "RealtimePresence.get": _spread,
    **{f"*.{name}": _spread for name in ("history", "list", "listChannels", "removeWhere")},
    **{f"*.{name}": _listening for name in ("on", "once", "off", "subscribe", "unsubscribe")},
    "Crypto.getDefaultParams": lambda _, args: crypto.get_default_params(args.get("params")),
    "Crypto.generateRandomKey": lambda _, args: crypto.generate_random_key(**keywords(args, keyLength="length")),
    "PushChannelSubscription.forDevice": _subscription_for,
    "PushChannelSubscription.forClientId": _subscription_for,
    "PresenceMessage.memberKey": lambda member, _: member.native(),
    **{
        f"{name}.{method}": _from_encoded("from_encoded")
        for name in _PAYLOADS
        for method in ("fromEncoded", "fromJson")
    },
    **{f"{name}.fromEncodedArray": _from_encoded("from_encoded_array") for name in _PAYLOADS},
    **{f"{name}.fromJson": _renamed(json="data") for name in ("TokenDetails", "TokenRequest")},
    "UpdateDeleteResult.fromJson": _renamed("from_dict", json="obj"),
    "ErrorInfo.fromJson": _renamed("from_dict", json="value"),
    **{f"{name}.toJson": _renamed("to_dict") for name in ("TokenDetails", "TokenRequest")},
    **{f"{name}.toJson": _renamed("as_dict", useBinaryProtocol="binary") for name in ("Message", "Annotation")},
    "PresenceMessage.toJson": _renamed("to_encoded", useBinaryProtocol="binary"),
    "MessageOperation.toJson": _renamed("as_dict"),
    "Error.toString": lambda member, _: str(member.target),
}
