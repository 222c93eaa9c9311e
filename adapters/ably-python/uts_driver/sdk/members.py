"""Reads, writes and calls members by name."""

import inspect
import re
from collections.abc import Iterator
from typing import Any

from .outcomes import Missing, Refusal, refused_call
from .package import EXPORTS


def export(name: str) -> Any:
    if name not in EXPORTS:
        raise Missing(f"ably-python has no {name}", name)
    return EXPORTS[name]


def has(target: Any, name: str) -> bool:
    # Not `hasattr`: asking `channels` for an unknown attribute creates a channel.
    return inspect.getattr_static(target, name, has) is not has


def _spelt(target: Any, name: str) -> str:
    """The attribute that a name stands for. `~iv` is a private one, `_iv` or `__iv`."""
    owner = target if isinstance(target, type) else type(target)
    if name.startswith("~"):
        forms = (f"_{name[1:]}", *(f"_{each.__name__}__{name[1:]}" for each in owner.__mro__), name[1:])
        private = next((form for form in forms if has(target, form)), None)
        if private is None:
            raise Refusal(f"this version of ably-python has no private {owner.__name__}.{name[1:]}")
        return private
    if not has(target, name):
        raise Missing(f"ably-python's {owner.__name__} has no {name}", name)
    return name


def get(target: Any, name: str) -> Any:
    return None if target is None else getattr(target, _spelt(target, name))


def assign(target: Any, name: str, value: Any) -> None:
    name = _spelt(target, name)
    declared = inspect.getattr_static(target, name)
    if isinstance(declared, property) and declared.fset is None:
        raise Refusal(f"ably-python's {type(target).__name__}.{name} is read-only")
    setattr(target, name, value)


def call(function: Any, name: str | None, args: list[Any], named: dict[str, Any]) -> Any:
    """Checks the arguments first: the SDK turns some TypeErrors into its own exception."""
    if not callable(function):
        raise Missing(f"ably-python's {name} is a property, not a method", None)
    try:
        inspect.signature(function).bind(*args, **named)
    except TypeError as error:
        unknown = [key for key in named if key not in inspect.signature(function).parameters]
        takes_any = any(each.kind is each.VAR_KEYWORD for each in inspect.signature(function).parameters.values())
        missing = refused_call(function.__qualname__, error)
        missing.name = unknown[0] if unknown and not takes_any else None
        raise missing from None
    except ValueError:
        pass  # A class that is written in C has no signature.
    result = function(*args, **named)
    if name == "__str__":
        # An object's address would make the same failure read differently on each run.
        return re.sub(" at 0x[0-9a-f]+", "", result)
    return list(result) if isinstance(result, Iterator) and not inspect.isawaitable(result) else result
