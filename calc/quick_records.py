"""Making the named tuples of which a whole market has hundreds of thousands."""

from collections.abc import Callable
from types import MethodType
from typing import Any, ParamSpec, TypeVar

Fields = ParamSpec("Fields")
Record = TypeVar("Record")


def maker_of(record: Callable[Fields, Record]) -> Callable[Fields, Record]:
    """A function that does what calling the named tuple's class does, in a third of the time.

    Calling a class packs the keywords into a dict and unpacks them again; a method takes them
    as they are.
    """
    record_class: Any = record
    return MethodType(record_class.__new__, record_class)
