"""The keys that a declaration may have, and the type of each; docs/own-forms.md explains them.

Tables whose keys the user names, such as `tables` and `fields`, stay as `Data` here. Their members
are read one by one, because msgspec leaves such a key out of its error.
"""

from datetime import date
from typing import Annotated, Any, TypeAlias

from msgspec import Meta, Struct, field

from ..calc.errors import OremError
from ..calc.market import Stage
from .layout import Kind

Data: TypeAlias = dict[str, Any]
"""A TOML table, not yet checked."""


class DeclarationError(OremError):
    """A form's data file is wrong."""


class Keys(Struct, forbid_unknown_fields=True):
    """A TOML table with fixed keys."""


class InputColumnKeys(Keys):
    field: str
    caption: Annotated[str, Meta(min_length=1)]
    kind: Kind = Kind.TEXT
    default: str | None = None
    choices: tuple[str, ...] = ()
    digits: Annotated[int, Meta(ge=0, le=100)] = 0


class InputKeys(Keys):
    columns: tuple[InputColumnKeys, ...]
    details: tuple[str, ...] = ()
    date_order: tuple[str, ...] = ()


class FormKeys(Keys):
    form: str
    editions: Annotated[list[Data], Meta(min_length=1)]
    input: InputKeys | None = None


class CommonKeys(Keys):
    """Of `common.toml`."""

    relations: tuple[str, ...]
    fields: Data
    defaults: Data = {}


class DeadlineKeys(Keys):
    day: Annotated[int, Meta(ge=1, le=31)]
    months_later: Annotated[int, Meta(ge=-120, le=120)] = 0
    working: bool = False
    since: date = date.min


class TermKeys(Keys):
    after: str = ""
    days: int | None = None
    working_days: int | None = None
    in_period: bool = False
    where: Data = {}


class FieldKeys(Keys):
    kind: Kind
    xml: str | None = None
    optional: bool = False


class BlockKeys(Keys):
    """Has `table` or one of the values of `Role`, and perhaps `when`."""

    label: str | None = None
    right: str | None = None
    line: str | None = None
    title: str | None = None
    caption: str | None = None
    heading: str | None = None
    note: str | None = None
    hint: str | None = None
    signature: str | None = None
    table: str | None = None
    when: str = ""
    at: str = ""
    value_at: str = ""
    known: str = ""


class ColumnKeys(Keys):
    caption: str = ""
    field: str = ""
    kind: Kind | None = None
    group: str = ""
    xml: str | None = None
    unit: str | None = None


class CellKeys(Keys):
    text: str = ""
    field: str = ""
    kind: Kind | None = None
    span: Annotated[int, Meta(ge=1)] = 1


LineKeys: TypeAlias = tuple[str | CellKeys, ...]


class TableKeys(Keys):
    columns: Annotated[tuple[ColumnKeys, ...], Meta(min_length=1)]
    record: tuple[LineKeys, ...] | None = None
    total: tuple[LineKeys, ...] = ()
    subtotal: LineKeys | None = None
    group_by: str = ""
    numbered: bool = False
    ruled: bool = True
    offset: Annotated[int, Meta(ge=0)] = 0
    where: Data = {}
    xml_only: tuple[str, ...] = ()
    unique: tuple[str, ...] = ()
    known: dict[str, str] = {}


class VariantKeys(Keys):
    """All may be left out, since a variant takes what it lacks from its edition."""

    clause: str | None = None
    derived: bool = False
    source: str = ""
    where: Data = {}
    to: str = ""
    per: tuple[str, ...] = ()
    codes: Data = {}
    code: str = ""
    sender: str = ""
    format: str = ""
    copies: tuple[str, ...] = ()
    dated_by: str = ""
    joined: tuple[str, ...] = ()
    name_parts: tuple[str, ...] = ()
    named_by: str = ""
    xml_format: str = ""
    unsigned: bool = False
    not_sent: str = ""
    published: bool = False
    own_signature: bool = False
    body: tuple[Data, ...] = ()
    tables: Data = {}
    words: Data = {}
    fields: Data = {}
    relations: tuple[str, ...] = ()
    ledger: str | None = None
    removes_from: str = ""
    file_name: str = ""
    ats: Data = {}


class EditionKeys(VariantKeys):
    """All may be left out, since an edition states only what it changes."""

    since: date | None = field(default=None, name="from")
    until: date | None = None
    resumes: date | None = None
    fresh: bool = False
    name: str = ""
    russian: str | None = None
    stage: Stage | None = None
    on_request: bool = False
    due: DeadlineKeys | tuple[DeadlineKeys, ...] = ()
    terms: tuple[TermKeys, ...] = ()
    variants: Annotated[Data, Meta(min_length=1)] | None = None
