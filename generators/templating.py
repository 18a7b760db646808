"""What Word and HTML templates share: Jinja's sandbox, and the values that they are given."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from operator import getitem
from typing import Any, TypeAlias, TypedDict, cast

from jinja2 import StrictUndefined, Undefined
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import escape

from ..forms.display import Value, display, displayed
from ..forms.document import Columns, Document, total
from ..forms.layout import PLACES, Kind, Table
from ..language import tr

_ROWS_AT_ONCE = 2_000

_Show: TypeAlias = Callable[[Sequence[Value], Kind], list[str]]


class _Rows(Sequence[dict[str, str]]):
    """Rows as displayed values by field. They are made as they are read: a registry may be huge."""

    def __init__(self, data: Columns, kinds: Mapping[str, Kind], show: _Show) -> None:
        self._data, self._kinds, self._show = data, kinds, show

    def __len__(self) -> int:
        return max(map(len, self._data.values()), default=0)

    def __iter__(self) -> Iterator[dict[str, str]]:
        fields = list(self._data)
        for start in range(0, len(self), _ROWS_AT_ONCE):
            some = slice(start, start + _ROWS_AT_ONCE)
            texts = [self._show(self._data[field][some], self._kinds[field]) for field in fields]
            for row in zip(*texts, strict=True):
                yield dict(zip(fields, row, strict=True))

    def __getitem__(self, index: int | slice) -> Any:
        return self._listed[index]

    def __add__(self, other: Iterable[dict[str, str]]) -> list[dict[str, str]]:
        return [*self, *other]

    @cached_property
    def _listed(self) -> list[dict[str, str]]:
        return list(self)


class _Listing(TypedDict):
    """A table, or one of its groups, as a template sees it: displayed values, by field."""

    rows: _Rows
    total: dict[str, str]


class _TableListing(_Listing):
    groups: list[_Listing]


class Sandbox(SandboxedEnvironment):
    """Keeps a template from reaching Python. With no loader, nothing can be included."""

    def __init__(self) -> None:
        super().__init__(autoescape=True, undefined=StrictUndefined)

    def getattr(self, obj: Any, attribute: str) -> Any:
        """Tries a dict's key first. Jinja would try the attribute, and fail, for every cell."""
        if type(obj) is dict and attribute in obj:
            return cast("object", obj[attribute])
        return super().getattr(obj, attribute)


class OwnSandbox(SandboxedEnvironment):
    """For a template that we drafted, whose tags only name values. Give it `escaped_values`.

    Hot path: Jinja would spend two calls in Python on each cell, to look it up and to escape it.
    """

    def __init__(self) -> None:
        super().__init__(autoescape=False, undefined=StrictUndefined)
        self.getattr = cast("Any", getitem)


class UsersSandbox(Sandbox):
    """For a user's template. It refuses the slips for which Jinja would print nonsense."""

    def __init__(self) -> None:
        super().__init__()
        self.finalize = _printable
        filters = cast("dict[str, Callable[..., object]]", self.filters)  # pyright: ignore[reportUnknownMemberType]
        for name in ("float", "int"):
            filters[name] = _without_silent_zero(name, filters[name])


def _printable(value: object) -> object:
    if value is None or isinstance(value, str | int | float | Undefined):
        return value
    raise ValueError(
        tr("a tag gives a table, a row or a function instead of a value; name one field in it")
    )


def _without_silent_zero(name: str, convert: Callable[..., object]) -> Callable[..., object]:
    """Jinja's filter, which by itself reads the figure "1 234,56" as zero."""

    def checked(value: object, *arguments: object, **options: object) -> object:
        if value and not arguments and not options and convert(value, None) is None:
            raise ValueError(
                tr(
                    "the filter {name} cannot read {value!r}: a value is text, as it is printed",
                    name=name,
                    value=value,
                )
            )
        return convert(value, *arguments, **options)

    return checked


def template_values(document: Document) -> dict[str, object]:
    """The names that a template can use: each of the document's fields, and `tables`."""
    return _values(document, displayed)


def escaped_values(document: Document) -> dict[str, object]:
    """`template_values`, with each text ready to stand in XML."""
    return _values(document, _displayed_in_xml)


def _displayed_in_xml(values: Sequence[Value], kind: Kind) -> list[str]:
    texts = displayed(values, kind)
    joined = "".join(texts)
    if any(sign in joined for sign in "&<>\"'"):
        return [str(escape(text)) for text in texts]
    return texts


def _values(document: Document, show: _Show) -> dict[str, object]:
    kinds = document.layout.kinds
    fields = {name: show([value], kinds[name])[0] for name, value in document.fields.items()}
    tables = {table.name: _table_listing(document, table, show) for table in document.layout.tables}
    return {**fields, "tables": tables}


def _table_listing(document: Document, table: Table, show: _Show) -> _TableListing:
    kinds = document.layout.kinds | _kinds_in(table)
    whole = _listing(document.tables[table.name], kinds, show)
    groups = document.groups(table) if table.group_by else ()
    return _TableListing(
        rows=whole["rows"],
        total=whole["total"],
        groups=[_listing(group, kinds, show) for group in groups],
    )


def _kinds_in(table: Table) -> dict[str, Kind]:
    lines = (*table.record, table.subtotal, *table.total)
    return {cell.field: cell.kind for line in lines for cell in line if cell.field}


def _listing(data: Columns, kinds: Mapping[str, Kind], show: _Show) -> _Listing:
    numeric_fields = [field for field in data if kinds[field] in PLACES]
    return _Listing(
        rows=_Rows(data, kinds, show),
        total={field: display(total(data[field]), kinds[field]) for field in numeric_fields},
    )
