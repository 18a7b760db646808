"""What a form looks like, in no particular file format."""

from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from functools import cache, cached_property
from string import Formatter
from typing import NamedTuple, TypeAlias

from .relations import Relation

FORMATS = ("xls", "xlsx", "xml", "docx", "pdf")

PlainValue: TypeAlias = str | int | bool | date
Conditions: TypeAlias = dict[str, PlainValue | list[PlainValue]]
"""For each field, the value that a row must have, or a list of such values."""


class Kind(StrEnum):
    """What a field holds, which decides how it is printed and read back."""

    TEXT = "text"
    CODE = "code"
    DATE = "date"
    INTEGER = "integer"
    MONEY = "money"
    MW = "mw"
    KWH = "kwh"
    EXACT_KWH = "exact_kwh"
    PERCENT = "percent"
    PRICE = "price"
    FACTOR = "factor"


TEXT_KINDS = (Kind.TEXT, Kind.CODE)
# The kinds of figures, each with its decimal places.
PLACES = {
    Kind.INTEGER: 0,
    Kind.KWH: 0,
    Kind.MONEY: 2,
    Kind.PERCENT: 2,
    Kind.MW: 3,
    Kind.EXACT_KWH: 3,
    Kind.FACTOR: 4,
    Kind.PRICE: 11,
}
ROW_NUMBER = "n"


class Role(StrEnum):
    """What a piece of text is for, which decides how it is set."""

    LABEL = "label"
    RIGHT = "right"
    LINE = "line"
    TITLE = "title"
    CAPTION = "caption"
    HEADING = "heading"
    NOTE = "note"
    HINT = "hint"
    SIGNATURE = "signature"


class Position(NamedTuple):
    """A cell of a sheet, counted from zero."""

    row: int
    column: int


class Text(NamedTuple):
    role: Role
    template: str
    """The prescribed wording, with `{field}` where something is filled in."""
    when: str = ""
    """A table that must have rows for this text to appear."""
    at: Position | None = None
    """Its cell, in a layout that fixes the cells."""
    value_column: int | None = None
    """Where its closing blank stands, if that is a cell apart from the wording."""
    known: str = ""
    """The part of the wording that a received file is certain to have."""

    @property
    def label(self) -> str:
        """The wording before the first blank."""
        return self.template.partition("{")[0].strip()


SIGNATURE = Text(Role.SIGNATURE, "Уполномоченное лицо {sender_name}")
SIGNATURE_BLANKS = "____________________ / ____________________ /"


class Cell(NamedTuple):
    """Shows a field, or else a text. In a line of totals a field stands for its sum."""

    text: str = ""
    field: str = ""
    kind: Kind = Kind.TEXT
    span: int = 1


Line: TypeAlias = tuple[Cell, ...]


class Column(NamedTuple):
    caption: str
    field: str = ""
    kind: Kind = Kind.TEXT
    group: str = ""
    """A caption above this column and its neighbours."""
    xml: str = ""
    """Its attribute in XML; empty if XML leaves it out."""


class HeaderCell(NamedTuple):
    text: str
    column: int
    span: int = 1
    rows: int = 1


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    columns: tuple[Column, ...]
    record: tuple[Line, ...]
    """The lines that each row of results takes; none in a table of sums."""
    total: tuple[Line, ...] = ()
    subtotal: Line = ()
    group_by: str = ""
    numbered: bool = False
    ruled: bool = True
    offset: int = 0
    """On a sheet, the columns to leave empty on the left."""
    where: Conditions = field(default_factory=Conditions)
    """Which of the document's rows it lists."""
    when: str = ""
    """A table that must have rows for this one to appear."""
    xml_only: tuple[Column, ...] = ()
    unique: tuple[str, ...] = ()
    """Fields whose values, taken together, no two rows share."""
    at: Position | None = None
    """The cell of its first caption, in a layout that fixes the cells."""
    known: dict[str, str] = field(default_factory=dict[str, str])
    """By field, the part of the caption that a received file is certain to have."""

    @cached_property
    def header(self) -> tuple[tuple[HeaderCell, ...], ...]:
        """The rows of captions and of column numbers, with their merges."""
        if not any(column.caption for column in self.columns):
            return ()
        depth = 2 if any(column.group for column in self.columns) else 1
        upper: list[HeaderCell] = []
        lower: list[HeaderCell] = []
        for index, column in enumerate(self.columns):
            if not column.group:
                upper.append(HeaderCell(text=column.caption, column=index, rows=depth))
                continue
            lower.append(HeaderCell(text=column.caption, column=index))
            if index and self.columns[index - 1].group == column.group:
                upper[-1] = upper[-1]._replace(span=upper[-1].span + 1)
            else:
                upper.append(HeaderCell(text=column.group, column=index))
        numbers: list[HeaderCell] = []
        if self.numbered:
            numbers = [HeaderCell(text=str(i + 1), column=i) for i in range(len(self.columns))]
        return tuple(tuple(row) for row in (upper, lower, numbers) if row)

    @cached_property
    def captions(self) -> tuple[str, ...]:
        """For each column, the longest text that stands over it alone."""
        unmerged = [cell for row in self.header for cell in row if cell.span == 1]
        return tuple(
            max((cell.text for cell in unmerged if cell.column == index), key=len, default="")
            for index in range(len(self.columns))
        )

    @property
    def cells(self) -> list[Cell]:
        """The cells of all its lines below the header."""
        return [cell for line in (*self.record, self.subtotal, *self.total) for cell in line]

    @cached_property
    def fields(self) -> tuple[str, ...]:
        """Every field of a row of results that the table shows."""
        names = [cell.field for cell in self.cells] + [column.field for column in self.xml_only]
        names += [name for line in self.record for cell in line for name in blanks(cell.text)]
        return tuple(name for name in dict.fromkeys([*names, self.group_by]) if name)

    def stands_out(self, line: Line) -> bool:
        """Whether a line is bold: a total under listed rows, or the first of a row's lines."""
        if line in self.record:
            return len(self.record) > 1 and line == self.record[0]
        return bool(self.record)

    @property
    def xml_columns(self) -> tuple[Column, ...]:
        return tuple(column for column in (*self.columns, *self.xml_only) if column.xml)


Block: TypeAlias = Text | Table


@dataclass(frozen=True, eq=False)
class Layout:
    """One variant of one edition of a form."""

    form: str
    variant: str
    edition: date | None
    blocks: tuple[Block, ...]
    kinds: dict[str, Kind]
    optional: frozenset[str]
    """Fields that may be empty."""
    relations: tuple[Relation, ...]
    clause: str
    derived: bool = False
    xml_format: str = ""
    """Set where the XML is not a registry but a format of its own, such as `upd`."""
    own_signature: bool = False
    """Whether the body has its own place to sign."""
    joined: tuple[str, ...] = ()
    """Fields for which a text names every row's value, and not only the first's."""
    own_relations: tuple[Relation, ...] = ()
    """Those of `relations` that the form itself declares."""

    @property
    def is_placed(self) -> bool:
        """Whether it fixes the cell of every block, as АТС's layouts do."""
        return self.blocks[0].at is not None

    def shows(self, name: str) -> bool:
        """Whether a field appears in a text or a table."""
        return name in self.fields or any(name in table.fields for table in self.tables)

    @cached_property
    def tables(self) -> tuple[Table, ...]:
        return tuple(block for block in self.blocks if isinstance(block, Table))

    @cached_property
    def texts(self) -> tuple[Text, ...]:
        return tuple(block for block in self.blocks if isinstance(block, Text))

    @cached_property
    def title(self) -> str:
        return " ".join(text.template for text in self.texts if text.role is Role.TITLE)

    @cached_property
    def fields(self) -> tuple[str, ...]:
        """The fields that stand once in a document, outside its rows."""
        templates = [text.template for text in self.texts]
        for table in self.tables:
            templates += [cell.text for line in (*table.total, table.subtotal) for cell in line]
        return tuple(dict.fromkeys(name for template in templates for name in blanks(template)))

    @property
    def key(self) -> str:
        """The form, edition and variant as one name, which its Word template has."""
        return "_".join(
            filter(None, [self.edition_key, self.variant, "ats" if self.is_placed else ""])
        )

    @property
    def paper_blocks(self) -> tuple[Block, ...]:
        """The blocks, with a line for the authorised signature if they have no place to sign."""
        signed = self.own_signature or any(text.role is Role.SIGNATURE for text in self.texts)
        return self.blocks if signed else (*self.blocks, SIGNATURE)

    @property
    def edition_key(self) -> str:
        """The form and edition as one name, which its schema file has."""
        return f"{self.form}_{self.edition or 'oldest'}"


@cache
def blanks(template: str) -> tuple[str, ...]:
    """The fields that a template names in braces."""
    return tuple(name for _, name, _, _ in Formatter().parse(template) if name)
