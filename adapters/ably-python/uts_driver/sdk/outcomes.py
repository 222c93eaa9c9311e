"""The ways in which an operation ends, other than by a value or by an error that the SDK meant."""

import dis
import re

_WRONG_ARGUMENTS = re.compile(r"\(\) (got an unexpected keyword|got multiple values|missing \d+ required|takes )")
_CRASHES = (AttributeError, LookupError, NameError, TypeError, ArithmeticError, RecursionError)


class Refusal(Exception):
    def outcome(self) -> dict[str, object]:
        return {"kind": "unsupported", "reason": str(self)}


class Missing(Refusal):
    def __init__(self, reason: str, name: str | None) -> None:
        super().__init__(reason)
        self.name = name

    def outcome(self) -> dict[str, object]:
        return {"kind": "missing", "reason": str(self), **({"name": self.name} if self.name else {})}


def refused_call(function: str, error: BaseException) -> Missing:
    keyword = re.search(r"unexpected keyword argument '([^']*)'", str(error))
    return Missing(f"ably-python's {function} cannot be called this way: {error}", keyword[1] if keyword else None)


def wrong_arguments(error: BaseException) -> Missing | None:
    """Where the SDK passes `**kwargs` on to a function that does not take them."""
    if isinstance(error, TypeError) and _WRONG_ARGUMENTS.search(str(error)):
        return refused_call(str(error).partition("(")[0], error)
    return None


def is_crash(error: BaseException) -> bool:
    """Whether Python raised it, rather than a `raise` statement."""
    last = error.__traceback__
    while last and last.tb_next:
        last = last.tb_next
    if last is None or not isinstance(error, _CRASHES):
        return False
    return last.tb_frame.f_code.co_code[last.tb_lasti] != dis.opmap["RAISE_VARARGS"]
