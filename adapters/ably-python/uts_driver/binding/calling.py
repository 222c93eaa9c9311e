"""How the tables call the SDK, and how they say that it cannot be done."""

import functools
import inspect
import os
import re
import traceback
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from typing import Any

import ably

Fields = dict[str, Any]

EPOCH = datetime.fromtimestamp(0, timezone.utc)
_SDK_FOLDER = os.path.dirname(ably.__file__) + os.sep
_WRONG_ARGUMENTS = re.compile(r"\(\) (got an unexpected keyword|got multiple values|missing \d+ required|takes )")


class Refusal(Exception):
    kind: str


class Missing(Refusal):
    kind = "missing"


class Unsupported(Refusal):
    kind = "unsupported"


@dataclass
class Record:
    """Plain data for the runner, with the features spec's names."""

    type: str
    fields: Fields


class SpecFunction(ABC):
    """A function of the spec, in each form that the SDK asks for. Bound methods compare equal, so `off` works."""

    @abstractmethod
    def listener(self, *args: Any) -> None: ...

    @abstractmethod
    def blocking(self, *args: Any) -> Any: ...

    @abstractmethod
    async def coroutine(self, *args: Any) -> Any: ...


@functools.cache
def snake(name: str) -> str:
    return re.sub("[A-Z]", lambda capital: f"_{capital[0].lower()}", name)


def camel(name: str) -> str:
    return re.sub("_([a-z])", lambda word: word[1].upper(), name)


def millis(value: Any) -> Any:
    """A time or duration as the SDK mostly takes it. Any other value is left alone."""
    if isinstance(value, datetime):
        value -= EPOCH
    if not isinstance(value, timedelta):
        return value
    count = value / timedelta(milliseconds=1)
    return int(count) if count.is_integer() else count


def keywords(fields: Fields | None, **renamed: str) -> Fields:
    return {renamed.get(name) or snake(name): millis(value) for name, value in (fields or {}).items()}


def attribute(target: Any, name: str) -> Any:
    # Not `hasattr`: asking `channels` for an unknown attribute creates a channel.
    if inspect.getattr_static(target, name, attribute) is attribute:
        owner = target if isinstance(target, type) else type(target)
        raise Missing(f"ably-python's {owner.__name__} has no {name}")
    return getattr(target, name)


def invoke(function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Any:
    """Checks the arguments first: the SDK turns some TypeErrors into its own exception."""
    try:
        inspect.signature(function).bind(*args, **kwargs)
    except TypeError as error:
        raise Missing(f"ably-python's {function.__qualname__} cannot be called this way: {error}") from None
    return function(*args, **kwargs)


def wrong_arguments(error: BaseException) -> Missing | None:
    """Finds the same fault where the SDK passes `**kwargs` on to a function that does not take them."""
    if isinstance(error, TypeError) and _WRONG_ARGUMENTS.search(str(error)) and raised_by_sdk(error):
        return Missing(f"ably-python's {error}")
    return None


def raised_by_sdk(error: BaseException) -> bool:
    frames = traceback.walk_tb(error.__traceback__)
    return any(frame.f_code.co_filename.startswith(_SDK_FOLDER) for frame, _ in frames)
