"""Reading a form from its TOML declaration; docs/architecture.md describes the keys."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from itertools import zip_longest
from string import Template
from typing import Any, TypeAlias, cast

from ..calc.errors import OremError
from ..calc.market import Stage
from .form import Blank, Deadline, Edition, Form, Questionnaire, Variant
from .layout import Block, Cell, Column, Kind, Layout, Line, Role, Table, Text, blanks
from .relations import with_own

Data: TypeAlias = dict[str, Any]

_EDITION_KEYS = {
    "from",
    "until",
    "fresh",
    "name",
    "russian",
    "stage",
    "due",
    "variants",
    "on_request",
    "resumes",
}
_VARIANT_KEYS = {
    "source", "where", "to", "codes", "sender", "format", "per", "named_by", "xml_format",
    "relations", "ledger", "removes_from", "code", "copies", "dated_by", "own_signature",
    "clause", "derived", "words", "fields", "body", "tables",
}  # fmt: skip
_TABLE_KEYS = {
    "columns", "record", "total", "subtotal", "group_by", "numbered",
    "ruled", "offset", "where", "xml_only", "unique",
}  # fmt: skip


class DeclarationError(OremError):
    """A form's data file is wrong."""


def build_form(declared: Data, common: Data) -> Form:
    """An edition states only what it changes, unless it is marked `fresh`."""
    _allow(declared, {"form", "editions", "input"}, "a form")
    form = declared["form"]
    if not re.fullmatch(r"[a-z0-9][a-z0-9.-]*", form):  # It becomes a part of file names.
        raise DeclarationError(f"the form's name {form!r} is not small Latin letters and digits")
    asked = _questionnaire(form, declared["input"]) if "input" in declared else None
    if asked:
        kinds = {b.field: {"kind": b.kind, "optional": b.default == ""} for b in asked.blanks}
        defaults = {"source": asked.table, "dated_by": "date", "per": ["date"]}
        common = _merged(common, {"fields": kinds, "defaults": defaults})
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
    _allow(data, {"columns", "details"}, "the input")
    columns: list[Blank] = []
    for column in data["columns"]:
        _allow(column, set(Blank._fields), "a column of the input")
        typed = {
            "kind": Kind(column.get("kind", Kind.TEXT)),
            "choices": tuple(column.get("choices", ())),
        }
        columns.append(Blank(**column | typed))
    name = "form_" + re.sub(r"\W", "_", form)
    return Questionnaire(name, tuple(columns), tuple(data.get("details", ())))


def _edition(form: str, data: Data, until: date | None, common: Data) -> Edition:
    _allow(data, _EDITION_KEYS | _VARIANT_KEYS, "an edition")
    variants: dict[str, Data] = data.get("variants", {"": {}})
    for name, variant in variants.items():
        _allow(variant, _VARIANT_KEYS, f"variant {name}")
    due: Data | list[Data] = data.get("due", [])
    return Edition(
        form=form,
        name=data["name"],
        since=data.get("from"),
        until=until,
        stage=Stage(data["stage"]) if "stage" in data else None,
        deadlines=tuple(Deadline(**rule) for rule in (due if isinstance(due, list) else [due])),
        variants=tuple(
            _variant(form, name, _merged(common.get("defaults", {}) | data, variant), common)
            for name, variant in variants.items()
        ),
        on_request=data.get("on_request", False),
        resumes=data.get("resumes"),
        russian=data.get("russian", data["name"]),
    )


def _variant(form: str, name: str, data: Data, common: Data) -> Variant:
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
    )
    for field in (*layout.fields, *(field for table in layout.tables for field in table.fields)):
        _about(field, fields)
    if unknown := {block.when for block in layout.blocks} - {"", *(t.name for t in layout.tables)}:
        raise DeclarationError(f"`when` names no table of the body: {', '.join(sorted(unknown))}")
    if not data.get("codes") and not (data.get("sender") and data.get("format")):
        raise DeclarationError("give `codes`, or else `sender` and `format`")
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
    )


def _block(block: Data, tables: Data, fields: Data) -> Block:
    _allow(block, {*Role, "table", "when"}, "a block of the body")
    (key,) = block.keys() - {"when"}
    if key == "table":
        return _table(block[key], tables[block[key]], block.get("when", ""), fields)
    blanks(block[key])
    return Text(Role(key), block[key], block.get("when", ""))


def _table(name: str, data: Data, when: str, fields: Data) -> Table:
    _allow(data, _TABLE_KEYS, f"table {name}")
    columns = tuple(_column(column, fields) for column in data["columns"])

    def line(cells: Sequence[Data | str]) -> Line:
        built = tuple(_cell(cell, fields) for cell in cells)
        if sum(cell.span for cell in built) != len(columns):
            raise DeclarationError(f"a line of table {name} does not span {len(columns)} columns")
        return built

    plain = tuple(Cell(field=column.field, kind=column.kind) for column in columns)
    return Table(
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


def _column(data: Data, fields: Data) -> Column:
    _allow(data, {*Column._fields, "unit"}, "a column")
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
    _allow(cell, set(Cell._fields), "a cell")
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


def _allow(data: Data, keys: set[str], what: str) -> None:
    if unknown := data.keys() - keys:
        raise DeclarationError(
            f"{what} has no key {', '.join(sorted(unknown))}; use {', '.join(sorted(keys))}"
        )
