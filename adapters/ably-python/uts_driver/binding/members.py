"""Finds a member: in the tables, or else under its name in snake_case."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from . import types
from .calling import Fields, Missing, Unsupported, attribute, invoke, keywords, snake
from .methods import METHODS
from .properties import OPTIONAL, PROPERTIES

Entry = TypeVar("Entry")


@dataclass
class Member:
    target: Any
    type: str
    name: str

    def entry(self, table: Mapping[str, Entry]) -> Entry | None:
        owners = [self.type] if self.target is None else types.names_of(self.target)
        keys = (f"{owner}.{self.name}" for owner in (*owners, "*"))
        return next((table[key] for key in keys if key in table), None)

    def owner(self) -> Any:
        if self.target is not None:
            return self.target
        return types.class_named(self.type)

    def native(self) -> Any:
        try:
            return attribute(self.owner(), snake(self.name))
        except Missing as missing:
            reason = self.entry(OPTIONAL)
            raise (Unsupported(f"{missing}: {reason}") if reason else missing) from None


def get(member: Member) -> Any:
    read = member.entry(PROPERTIES)
    return read(member.target) if read else member.native()


def assign(member: Member, value: Any) -> None:
    member.native()
    name = snake(member.name)
    declared = inspect.getattr_static(member.owner(), name)
    if isinstance(declared, property) and declared.fset is None:
        raise Unsupported(f"ably-python's {member.type}.{name} is read-only")
    setattr(member.owner(), name, keywords({name: value})[name])


def call(member: Member, args: Fields) -> Any:
    method = member.entry(METHODS)
    if method:
        return method(member, args)
    return invoke(member.native(), **keywords(args))
