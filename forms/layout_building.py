"""Building a variant's layout from its `body`, `tables`, `words`, `fields` and `relations`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from string import Formatter, Template
from typing import TypeAlias, cast

from ..language import joined, tr
from .key_reading import errors_at, missing_key, nearest_hint, read_conditions, read_keys
from .keys import (
    BlockKeys,
    CellKeys,
    ColumnKeys,
    Data,
    DeclarationError,
    FieldKeys,
    LineKeys,
    TableKeys,
    VariantKeys,
)
from .layout import PLACES, Block, Cell, Column, Kind, Layout, Line, Role, Table, Text
from .placing import PLACING_KEYS, check_placing, placed_text, position
from .relations import Relation, combined, parse_relation

Fields: TypeAlias = Mapping[str, FieldKeys]

_MOST_COLUMNS = 256  # Of an .xls sheet.


def build_layout(
    keys: VariantKeys,
    *,
    form: str,
    variant: str,
    edition: date | None,
    fields: Fields,
    common_relations: Sequence[str],
) -> Layout:
    if keys.clause is None:
        raise missing_key("clause")
    with errors_at("`joined`"):
        for name in keys.joined:
            _declared(name, fields)
    blocks = _blocks(keys, fields)
    not_figures = _not_figures(blocks, fields)
    own = tuple(_own_relation(text, not_figures) for text in keys.relations)
    # A form may use a common equation's name, such as `total`, for something that is no figure.
    common = [r for r in map(parse_relation, common_relations) if not_figures.isdisjoint(r.fields)]
    return Layout(
        form=form,
        variant=variant,
        edition=edition,
        blocks=blocks,
        kinds={name: field.kind for name, field in fields.items()},
        optional=frozenset(name for name, field in fields.items() if field.optional),
        relations=combined(common, own),
        clause=keys.clause,
        derived=keys.derived,
        xml_format=keys.xml_format,
        own_signature=keys.own_signature,
        joined=keys.joined,
        own_relations=own,
    )


def _blocks(keys: VariantKeys, fields: Fields) -> tuple[Block, ...]:
    if not keys.body:
        raise missing_key("body")
    words = {name: read_keys(text, str, f"words.{name}") for name, text in keys.words.items()}
    blocks: list[Block] = []
    table_names: set[str] = set()
    for index, data in enumerate(keys.body):
        key = f"body[{index}]"
        role, content, when = _block_parts(_with_words(data, words, key), key)
        placing = read_keys(_with_words(data, words, key), BlockKeys, key)
        if role:
            with errors_at(f"`{key}`"):
                _check_template(content, fields)
                blocks.append(placed_text(Text(role=role, template=content, when=when), placing))
            continue
        if content not in keys.tables:
            raise missing_key(f"tables.{content}")
        if content in table_names:
            raise DeclarationError(
                tr("`{key}`: table {content} is in the body twice", key=key, content=content)
            )
        table_names.add(content)
        key = f"tables.{content}"
        table_keys = read_keys(_with_words(keys.tables[content], words, key), TableKeys, key)
        table = _table(content, table_keys, when, fields)
        blocks.append(replace(table, at=position(placing.at), known=table_keys.known))
    check_placing(blocks)
    if unknown := {block.when for block in blocks if block.when} - table_names:
        raise DeclarationError(
            tr("`when` names no table of the body: {names}", names=", ".join(sorted(unknown)))
        )
    return tuple(blocks)


def _block_parts(data: object, key: str) -> tuple[Role | None, str, str]:
    """A block's role (None for a table), its text or its table's name, and its `when`."""
    when = read_keys(data, BlockKeys, key).when
    items = cast(dict[str, str], data).items()
    given = [(name, text) for name, text in items if name not in ("when", *PLACING_KEYS)]
    if len(given) != 1:
        raise DeclarationError(
            tr(
                "`{key}`: a block of the body is one text or one table, not {data}",
                key=key,
                data=data,
            )
        )
    name, content = given[0]
    return None if name == "table" else Role(name), content, when


def _table(name: str, keys: TableKeys, when: str, fields: Fields) -> Table:
    key = f"tables.{name}"
    with errors_at(f"`{key}.columns`"):
        columns = tuple(_column(column, fields) for column in keys.columns)
    if keys.offset + len(columns) > _MOST_COLUMNS:
        raise DeclarationError(
            tr("`{key}`: `offset` and `columns` exceed {most} columns", key=key, most=_MOST_COLUMNS)
        )

    record = (tuple(Cell(field=column.field, kind=column.kind) for column in columns),)
    if keys.record is not None:
        with errors_at(f"`{key}.record`"):
            record = tuple(_line(line, len(columns), fields) for line in keys.record)
    with errors_at(f"`{key}.total`"):
        # A sum is shown as its column is.
        summed = {**fields, **{c.field: FieldKeys(kind=c.kind) for c in columns if c.field}}
        total = tuple(_line_of_sums(line, len(columns), summed) for line in keys.total)
    with errors_at(f"`{key}.subtotal`"):
        subtotal = _line_of_sums(keys.subtotal, len(columns), summed) if keys.subtotal else ()
    with errors_at(f"`{key}.xml_only`"):
        xml_only = tuple(_column(ColumnKeys(field=field), fields) for field in keys.xml_only)
    if keys.group_by:
        with errors_at(f"`{key}.group_by`"):
            _declared(keys.group_by, fields)
    if not record and not total:
        raise DeclarationError(tr("`{key}` has no lines; give it a `record` or a `total`", key=key))

    table = Table(
        name=name,
        columns=columns,
        record=record,
        total=total,
        subtotal=subtotal,
        group_by=keys.group_by,
        numbered=keys.numbered,
        ruled=keys.ruled,
        offset=keys.offset,
        where=read_conditions(keys.where, f"{key}.where"),
        when=when,
        xml_only=xml_only,
        unique=keys.unique,
    )
    if unknown := set(table.unique).difference(table.fields):
        raise DeclarationError(
            tr(
                "`unique` names {field}, which table {name} does not show",
                field=min(unknown),
                name=name,
            )
        )
    return table


def _column(keys: ColumnKeys, fields: Fields) -> Column:
    field = _declared(keys.field, fields) if keys.field else FieldKeys(kind=Kind.TEXT)
    xml_names = (keys.xml, field.xml, keys.field.replace("_", "-"))
    caption, group = keys.caption, keys.group
    if keys.unit is not None:  # A unit is a second line of the header.
        if not keys.caption:
            raise DeclarationError(tr("a column with a `unit` needs a `caption`"))
        caption, group = keys.unit, keys.caption
    return Column(
        caption=caption,
        field=keys.field,
        kind=keys.kind or field.kind,
        group=group,
        xml=next(name for name in xml_names if name is not None),
    )


def _line(keys: LineKeys, column_count: int, fields: Fields) -> Line:
    cells = tuple(_cell(cell, fields) for cell in keys)
    if sum(cell.span for cell in cells) != column_count:
        raise DeclarationError(
            tr("a line does not span {column_count} columns", column_count=column_count)
        )
    return cells


def _line_of_sums(keys: LineKeys, column_count: int, fields: Fields) -> Line:
    line = _line(keys, column_count, fields)
    for cell in line:
        if cell.field and cell.kind not in PLACES:
            raise DeclarationError(
                tr("{field} is of kind {kind}, which has no sum", field=cell.field, kind=cell.kind)
            )
    return line


def _cell(declared: CellKeys | str, fields: Fields) -> Cell:
    """A cell of a line. A bare string names its field, and an empty string leaves it empty."""
    keys = CellKeys(field=declared) if isinstance(declared, str) else declared
    _check_template(keys.text, fields)
    if keys.field:
        kind = _declared(keys.field, fields).kind
        return Cell(text=keys.text, field=keys.field, kind=keys.kind or kind, span=keys.span)
    if keys.kind not in (None, Kind.TEXT, Kind.CODE):
        raise DeclarationError(
            tr("a cell with no `field` holds text, so its `kind` is not {kind}", kind=keys.kind)
        )
    text = "" if keys.text.isspace() else keys.text  # Spaces alone cannot be found on a page.
    return Cell(text=text, kind=keys.kind or Kind.TEXT, span=keys.span)


def _declared(name: str, fields: Fields) -> FieldKeys:
    if name not in fields:
        raise DeclarationError(
            tr(
                "field {name} has no kind; declare it under `fields`{hint}",
                name=name,
                hint=nearest_hint(name, fields),
            )
        )
    return fields[name]


def _check_template(template: str, fields: Fields) -> None:
    """Refuses anything in braces but the bare name of a declared field."""
    try:
        parts = list(Formatter().parse(template))
    except ValueError:
        raise DeclarationError(
            tr("a brace has no pair in {template!r}", template=template)
        ) from None
    for _, name, format_spec, conversion in parts:
        if name is None:
            continue
        if format_spec or conversion or not name.isidentifier():
            raise DeclarationError(
                tr("braces hold only a field's name, unlike in {template!r}", template=template)
            )
        _declared(name, fields)


def _not_figures(blocks: Sequence[Block], fields: Fields) -> set[str]:
    """The fields that the layout shows, or would show, as text or a date."""
    tables = [block for block in blocks if isinstance(block, Table)]
    kinds = [(name, field.kind) for name, field in fields.items()]
    kinds += [(column.field, column.kind) for table in tables for column in table.columns]
    kinds += [(cell.field, cell.kind) for table in tables for cell in table.cells]
    return {name for name, kind in kinds if kind not in PLACES}


def _own_relation(text: str, not_figures: set[str]) -> Relation:
    try:
        relation = parse_relation(text)
    except ValueError as error:
        raise DeclarationError(joined(": ", ["`relations`", error])) from None
    if wrong := not_figures.intersection(relation.fields):
        raise DeclarationError(
            tr("`relations`: {field} in {text!r} is not a figure", field=min(wrong), text=text)
        )
    return relation


def _with_words(value: object, words: Mapping[str, str], key: str) -> object:
    """`value` with each `$word` replaced, however deep it stands."""
    if isinstance(value, list):
        return [_with_words(item, words, key) for item in cast(list[object], value)]
    if isinstance(value, dict):
        return {name: _with_words(item, words, key) for name, item in cast(Data, value).items()}
    if not isinstance(value, str) or "$" not in value:
        return value
    try:
        return Template(value).substitute(words)
    except KeyError as error:
        missing = missing_key(f"words.{error.args[0]}")
        raise DeclarationError(joined(": ", [f"`{key}`", missing])) from None
    except ValueError:
        raise DeclarationError(
            tr("`{key}`: no word follows $ in {value!r}; write $$ for $", key=key, value=value)
        ) from None
