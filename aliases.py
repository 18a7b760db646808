"""The names that release 0.1 had, kept working for programs that import them.

They are listed in `former_names.py`; our own code and tests use only the new ones. What had to be
written anew is in `app/former/`, and is imported only when a program asks for it.
"""

import sys
from collections.abc import Callable, Sequence
from functools import cache, wraps
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from inspect import signature
from types import ModuleType
from typing import Any

from .former_names import ALIASES, FORMER_ATTRIBUTES, FORMER_CALLS, FORMER_LENGTHS, TELLTALES

_PREFIX = "orem."
_FORMER_MODULES = {
    _PREFIX + old.partition(":")[0]
    for old in (*ALIASES, *FORMER_CALLS, *FORMER_ATTRIBUTES, *FORMER_LENGTHS)
}
_signature = cache(signature)


def install() -> None:
    sys.meta_path.insert(0, _Finder())


class _Finder:
    """Asked for every import; answers only for the modules of the table."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in _FORMER_MODULES:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or spec.origin is None:  # A bare folder may be left of a former package.
            return ModuleSpec(name, _GoneModule(name, ""), is_package=True)
        spec.loader = _RemainingModule(name, spec.origin)
        return spec


class _RemainingModule(SourceFileLoader):
    """Loads a module that is still there, though some of its names have left it or changed."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _answer_former_names(module, self.name)
        for path, former in _entries(FORMER_CALLS, self.name).items():
            owner, name = _owner(module, path)
            telltale = _entries(TELLTALES, self.name).get(path)
            setattr(owner, name, _taking_former_calls(getattr(owner, name), former, telltale))
        for path, former in _entries(FORMER_ATTRIBUTES, self.name).items():
            owner, name = _owner(module, path)
            setattr(owner, name, _former_attribute(name, former))
        for name, length in _entries(FORMER_LENGTHS, self.name).items():
            _find("calc.former_tuples:shorten")(getattr(module, name), length)


class _GoneModule(SourceFileLoader):
    """Gives the very module that took its place, so that setting a name in it has its effect."""

    def exec_module(self, module: ModuleType) -> None:
        if successor := ALIASES.get(self.name.removeprefix(_PREFIX)):
            found, names = _find(successor), set(_entries(ALIASES, self.name))
            if not names.isdisjoint(dir(found)):  # There, a former name now means something else.
                _stand_in(module, found, names)
            else:
                module = sys.modules[self.name] = found
        _answer_former_names(module, self.name)
        if self.name == "orem.forms.sources":  # Here a function hid the module of the same name.
            vars(module)["tax_invoices"] = _find("forms.sources.tax_invoices:tax_invoices")


def _stand_in(module: ModuleType, successor: ModuleType, own: set[str]) -> None:
    """Give an empty module the successor's names, all but its `own`. Setting one sets both."""
    shared = {name for name in vars(successor) if not name.startswith("__")} - own

    class StandIn(ModuleType):
        def __setattr__(self, name: str, value: object) -> None:
            super().__setattr__(name, value)
            if name in shared:
                setattr(successor, name, value)

    vars(module).update({name: vars(successor)[name] for name in shared})
    module.__class__ = StandIn


def _answer_former_names(module: ModuleType, former: str) -> None:
    """Each is imported only when it is asked for, so that aliases make no cycle of imports."""
    names = _entries(ALIASES, former)
    earlier = vars(module).get("__getattr__")

    def former_name(name: str) -> object:
        if name in names:
            return _find(names[name])
        if name == "__all__":  # For `import *`.
            return [each for each in (*dir(module), *names) if not each.startswith("_")]
        if earlier:
            return earlier(name)
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

    if names:
        vars(module)["__getattr__"] = former_name


def _taking_former_calls(
    today: Callable[..., Any], former: str, telltale: tuple[int, set[str]] | None
) -> Callable[..., Any]:
    @wraps(today)
    def either(*arguments: Any, **named: Any) -> Any:
        if _is_told(arguments, telltale) or not _fits(today, arguments, named):
            released = _find(f"app.former.{former}")
            if _fits(released, (today, *arguments), named):
                return released(today, *arguments, **named)
        return today(*arguments, **named)

    return either


def _is_told(arguments: Sequence[object], telltale: tuple[int, set[str]] | None) -> bool:
    if telltale is None or len(arguments) <= telltale[0]:
        return False
    position, classes = telltale
    return any(each.__name__ in classes for each in type(arguments[position]).__mro__)


def _fits(function: Callable[..., Any], arguments: Sequence[object], named: dict[str, Any]) -> bool:
    try:
        _signature(function).bind(*arguments, **named)
    except TypeError:
        return False
    return True


def _former_attribute(name: str, former: str) -> property:
    return property(lambda self: _find(f"app.former.{former}")(self, name))


def _entries(table: dict[str, Any], module: str) -> dict[str, Any]:
    """A table's entries for the names within a module."""
    start = module.removeprefix(_PREFIX) + ":"
    return {old.removeprefix(start): new for old, new in table.items() if old.startswith(start)}


def _owner(module: ModuleType, path: str) -> tuple[object, str]:
    """The class or module that holds `Class.name` or `name`, and the name."""
    class_name, _, name = path.rpartition(".")
    return getattr(module, class_name) if class_name else module, name


def _find(path: str) -> Any:
    home, _, name = path.partition(":")
    module = import_module(_PREFIX + home)
    return getattr(module, name) if name else module
