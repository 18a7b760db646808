"""What Word and HTML templates share: Jinja's sandbox, and the values that they are given."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import repeat
from typing import Any, TypedDict, cast

from jinja2 import StrictUndefined, Undefined
from jinja2.sandbox import SandboxedEnvironment

from ..forms.display import display
from ..forms.document import Columns, Document, total
from ..forms.layout import PLACES, Kind, Table
from ..language import tr


class _Rows(Sequence[dict[str, str]]):
    """Rows as displayed values by field. Each is made when it is read: a registry may be huge."""

    def __init__(self, data: Columns, kinds: Mapping[str, Kind]) -> None:
        self._data, self._kinds = data, kinds

    def __len__(self) -> int:
        return max(map(len, self._data.values()), default=0)

    def __iter__(self) -> Iterator[dict[str, str]]:
        fields = list(self._data)
        texts = [map(display, self._data[field], repeat(self._kinds[field])) for field in fields]
        return (dict(zip(fields, row, strict=True)) for row in zip(*texts, strict=True))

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
    kinds = document.layout.kinds
    fields = {name: display(value, kinds[name]) for name, value in document.fields.items()}
    tables = {table.name: _table_listing(document, table) for table in document.layout.tables}
    return {**fields, "tables": tables}


def _table_listing(document: Document, table: Table) -> _TableListing:
    kinds = document.layout.kinds | _kinds_in(table)
    whole = _listing(document.tables[table.name], kinds)
    groups = [_listing(group, kinds) for group in document.groups(table)] if table.group_by else []
    return _TableListing(rows=whole["rows"], total=whole["total"], groups=groups)


def _kinds_in(table: Table) -> dict[str, Kind]:
    lines = (*table.record, table.subtotal, *table.total)
    return {cell.field: cell.kind for line in lines for cell in line if cell.field}


def _listing(data: Columns, kinds: Mapping[str, Kind]) -> _Listing:
    numeric_fields = [field for field in data if kinds[field] in PLACES]
    return _Listing(
        rows=_Rows(data, kinds),
        total={field: display(total(data[field]), kinds[field]) for field in numeric_fields},
    )
