"""Loads the SDK, and lists what it exports."""

import importlib
import importlib.util
import inspect
import os
import sys
import traceback
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from . import helpers

_NAMES = os.environ["UTS_SDK_MODULES"].split(",")
ROOTS = {name.partition(".")[0] for name in _NAMES}


def _exists(name: str) -> bool:
    parent = name.rpartition(".")[0]
    return (not parent or _exists(parent)) and importlib.util.find_spec(name) is not None


def _is_own(module: object) -> bool:
    return isinstance(module, str) and module.partition(".")[0] in ROOTS


class _Finder:
    """Takes the SDK's packages from the chosen folder and nowhere else, and nothing else from that folder."""

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, [os.environ["UTS_SDK"]]) if name in ROOTS else None
        if spec:
            # A namespace package would look along sys.path again.
            spec.submodule_search_locations = [os.path.join(os.environ["UTS_SDK"], name)]
        return spec


def _load() -> dict[str, ModuleType]:
    if os.environ.get("UTS_SDK"):
        sys.meta_path.insert(0, _Finder)
    try:
        for name in filter(_exists, _NAMES):
            importlib.import_module(name)
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        sys.exit(f"Could not import ably-python: {error!r} ({place.filename}:{place.lineno})")
    return {name: module for name, module in sorted(sys.modules.items()) if _is_own(name)}


MODULES = _load()
VERSION = next((str(module.lib_version) for module in MODULES.values() if "lib_version" in vars(module)), "unknown")
EXPORTS: dict[str, Any] = {
    "builtins.Exception": Exception,
    **{f"uts.{name}": getattr(helpers, name) for name in helpers.__all__},
    **{
        f"{path}.{name}": value
        for path, module in MODULES.items()
        for name, value in vars(module).items()
        if not name.startswith("_") and (inspect.isclass(value) or inspect.isfunction(value))
        if _is_own(value.__module__)
    },
}


def classes_of(value: object) -> list[str]:
    """Most specific first."""
    return [
        f"{'uts' if owner.__module__ == helpers.__name__ else owner.__module__}.{owner.__name__}"
        for owner in type(value).__mro__
        if _is_own(owner.__module__) or owner.__module__ == helpers.__name__ or issubclass(owner, Exception)
    ]


def raised_by_sdk(error: BaseException) -> bool:
    return any(_is_own(frame.f_globals.get("__name__")) for frame, _ in traceback.walk_tb(error.__traceback__))
