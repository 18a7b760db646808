"""Reading a form from its TOML declaration; docs/architecture.md describes the keys."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from itertools import zip_longest
from string import Template
from typing import Any, cast

from ..calc.market import Stage
from . import keys
from .form import Blank, Deadline, Edition, Form, Questionnaire, Term, Variant
from .keys import Data, DeclarationError, check_keys
from .layout import FORMATS, Block, Cell, Column, Kind, Layout, Line, Role, Table, Text, blanks
from .relations import with_own

_LONGEST_TERM = 366


def build_form(declared: Data, common: Data) -> Form:
    """An edition states only what it changes, unless it is marked `fresh`."""
    check_keys(declared, keys.FORM, "a form")
    form = declared["form"]
    if not re.fullmatch(r"[a-z0-9][a-z0-9.-]*", form):  # It becomes a part of file names.
        raise DeclarationError(f"the form's name {form!r} is not small Latin letters and digits")
    asked = _questionnaire(form, declared["input"]) if "input" in declared else None
    if asked:
        kinds = {b.field: {"kind": b.kind, "optional": b.default == ""} for b in asked.blanks}
        defaults = {"source": asked.table, "dated_by": "date", "per": ["date"]}
        common = _merged(common, {"fields": kinds, "defaults": defaults})
    for edition in declared["editions"]:
        check_keys(edition, keys.EDITION, "an edition")
    ordered = sorted(declared["editions"], key=lambda edition: edition.get("from", date.min))
    built: list[Edition] = []
    data: Data = {}
    for own, following in zip_longest(ordered, ordered[1:]):
        inherited = {key: value for key, value in data.items() if key not in ("until", "resumes")}
        data = _merged({} if own.get("fresh") else inherited, own)
        if following and following.get("from") == own.get("from"):
            raise DeclarationError("two editions begin on the same day")
        ends: list[Any] = [own.get("until"), following and following["from"] - timedelta(days=1)]
        built.append(_edition(form, data, min(filter(None, ends), default=None), common))
    return Form(form, tuple(built), asked)


def _questionnaire(form: str, data: Data) -> Questionnaire:
    check_keys(data, keys.INPUT, "the input")
    columns: list[Blank] = []
    for column in data["columns"]:
        check_keys(column, keys.INPUT_COLUMN, "a column of the input")
        typed = {
            "kind": Kind(column.get("kind", Kind.TEXT)),
            "choices": tuple(column.get("choices", ())),
        }
        columns.append(Blank(**column | typed))
    name = "form_" + re.sub(r"\W", "_", form)
    return Questionnaire(name, tuple(columns), tuple(data.get("details", ())))


def _edition(form: str, data: Data, until: date | None, common: Data) -> Edition:
    variants: dict[str, Data] = data.get("variants", {"": {}})
    for name, variant in variants.items():
        check_keys(variant, keys.VARIANT, f"variant {name}")
    due: Data | list[Data] = data.get("due", [])
    return Edition(
        form=form,
        name=data["name"],
        since=data.get("from"),
        until=until,
        stage=Stage(data["stage"]) if "stage" in data else None,
        deadlines=tuple(map(_deadline, due if isinstance(due, list) else [due])),
        variants=tuple(
            _variant(form, name, _merged(common.get("defaults", {}) | data, variant), common)
            for name, variant in variants.items()
        ),
        on_request=data.get("on_request", False),
        resumes=data.get("resumes"),
        russian=data.get("russian", data["name"]),
        terms=tuple(map(_term, data.get("terms", ()))),
    )


def _deadline(data: Data) -> Deadline:
    check_keys(data, keys.DEADLINE, "a deadline")
    if not 1 <= data["day"] <= 31:
        raise DeclarationError(f"no month has a day {data['day']}")
    return Deadline(**data)


def _term(data: Data) -> Term:
    check_keys(data, keys.TERM, "a term")
    lengths = [data[key] for key in ("days", "working_days") if key in data]
    if "after" not in data or len(lengths) != 1 or not 1 <= lengths[0] <= _LONGEST_TERM:
        raise DeclarationError(
            f"a term has `after`, and either `days` or `working_days`, from 1 to {_LONGEST_TERM}"
        )
    values: Data = {"where": {}} | data
    return Term(**values)


def _variant(form: str, name: str, data: Data, common: Data) -> Variant:
    for field, about in data.get("fields", {}).items():
        check_keys(about, keys.FIELD, f"field {field}")
    fields = _merged(common["fields"], data.get("fields", {}))
    tables = _worded(data.get("tables", {}), data.get("words", {}))
    body = _worded(data["body"], data.get("words", {}))
    layout = Layout(
        form=form,
        variant=name,
        edition=data.get("from"),
        blocks=tuple(_block(block, tables, fields) for block in body),
        kinds={field: Kind(about["kind"]) for field, about in fields.items()},
        optional=frozenset(field for field, about in fields.items() if about.get("optional")),
        relations=with_own(common["relations"], data.get("relations", [])),
        clause=data["clause"],
        derived=data.get("derived", False),
        xml_format=data.get("xml_format", ""),
        own_signature=data.get("own_signature", False),
        joined=tuple(data.get("joined", ())),
    )
    listed = [field for table in layout.tables for field in table.fields]
    for field in (*layout.fields, *layout.joined, *listed):
        _about(field, fields)
    if unknown := {block.when for block in layout.blocks} - {"", *(t.name for t in layout.tables)}:
        raise DeclarationError(f"`when` names no table of the body: {', '.join(sorted(unknown))}")
    if not data.get("codes") and not (data.get("sender") and data.get("format")):
        raise DeclarationError("give `codes`, or else `sender` and `format`")
    if unknown := {data.get("format", FORMATS[0]), *data.get("copies", ())}.difference(FORMATS):
        raise DeclarationError(f"there is no format {min(unknown)}; use {', '.join(FORMATS)}")
    if not re.fullmatch(r"\w*", name + data.get("code", "")):  # They go into file names.
        raise DeclarationError("a variant's name and a code are letters, digits and _")
    return Variant(
        layout=layout,
        source=data["source"],
        where=data.get("where", {}),
        to=data["to"],
        codes=data.get("codes", {}),
        sender=data.get("sender", ""),
        format=data.get("format", ""),
        per=tuple(data.get("per", ())),
        ledger=data.get("ledger", data["source"]),
        removes_from=data.get("removes_from", ""),
        code=data.get("code", ""),
        copies=tuple(data.get("copies", ())),
        dated_by=data.get("dated_by", ""),
        named_by=data.get("named_by", ""),
        unsigned=data.get("unsigned", False),
        name_parts=tuple(data.get("name_parts", ())),
    )


def _block(block: Data, tables: Data, fields: Data) -> Block:
    check_keys(block, keys.BLOCK, "a block of the body")
    if len(block.keys() - {"when"}) != 1:
        raise DeclarationError(f"a block of the body is one text or one table, not {block}")
    (key,) = block.keys() - {"when"}
    if key == "table":
        return _table(block[key], tables[block[key]], block.get("when", ""), fields)
    blanks(block[key])
    return Text(Role(key), block[key], block.get("when", ""))


def _table(name: str, data: Data, when: str, fields: Data) -> Table:
    check_keys(data, keys.TABLE, f"table {name}")
    columns = tuple(_column(column, fields) for column in data["columns"])

    def line(cells: Sequence[Data | str]) -> Line:
        built = tuple(_cell(cell, fields) for cell in cells)
        if sum(cell.span for cell in built) != len(columns):
            raise DeclarationError(f"a line of table {name} does not span {len(columns)} columns")
        return built

    plain = tuple(Cell(field=column.field, kind=column.kind) for column in columns)
    table = Table(
        name=name,
        columns=columns,
        record=tuple(map(line, data["record"])) if "record" in data else (plain,),
        total=tuple(map(line, data.get("total", ()))),
        subtotal=line(data["subtotal"]) if "subtotal" in data else (),
        group_by=data.get("group_by", ""),
        numbered=data.get("numbered", False),
        ruled=data.get("ruled", True),
        offset=data.get("offset", 0),
        where=data.get("where", {}),
        when=when,
        xml_only=tuple(_column({"field": field}, fields) for field in data.get("xml_only", ())),
        unique=tuple(data.get("unique", ())),
    )
    if unknown := set(table.unique).difference(table.fields):
        raise DeclarationError(f"`unique` names {min(unknown)}, which table {name} does not show")
    return table


def _column(data: Data, fields: Data) -> Column:
    check_keys(data, keys.COLUMN, "a column")
    if "unit" in data:  # A unit is a second line of the header.
        data = data | {"group": data["caption"], "caption": data["unit"]}
    field = data.get("field", "")
    about = _about(field, fields) if field else {"kind": Kind.TEXT}
    return Column(
        caption=data.get("caption", ""),
        field=field,
        kind=Kind(data.get("kind", about["kind"])),
        group=data.get("group", ""),
        xml=data.get("xml", about.get("xml", field.replace("_", "-"))),
    )


def _cell(data: Data | str, fields: Data) -> Cell:
    """A bare string is a field, and an empty one an empty cell."""
    cell: Data = {"field": data} if isinstance(data, str) else data
    check_keys(cell, keys.CELL, "a cell")
    column = _column({key: cell[key] for key in ("field", "kind") if key in cell}, fields)
    return Cell(cell.get("text", ""), column.field, column.kind, cell.get("span", 1))


def _about(field: str, fields: Data) -> Data:
    if field not in fields:
        raise DeclarationError(f"field {field} has no kind; declare it under `fields`")
    return fields[field]


def _merged(base: Data, changes: Data) -> Data:
    merged = base | changes
    for key in base.keys() & changes.keys():
        if isinstance(base[key], dict) and isinstance(changes[key], dict):
            merged[key] = _merged(base[key], changes[key])
    return merged


def _worded(value: Any, words: Mapping[str, str]) -> Any:
    """`value` with each `$word` replaced, however deep it stands."""
    if isinstance(value, str):
        return Template(value).substitute(words)
    if isinstance(value, list):
        return [_worded(item, words) for item in cast(list[Any], value)]
    if isinstance(value, dict):
        return {key: _worded(item, words) for key, item in cast(Data, value).items()}
    return value
