"""Checking, when a form is loaded, that its sources can give every field that it names."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeAlias, Union, get_args, get_origin, get_type_hints

from ..language import joined, tr, tr_constant
from .catalogue import OPERATORS
from .declarations import edition_place
from .document_fields import DOCUMENT_FIELD_TYPES
from .form import Blank, Edition, Form, Questionnaire, Variant
from .key_reading import errors_at, nearest_hint
from .keys import DeclarationError
from .layout import PLACES, ROW_NUMBER, TEXT_KINDS, Conditions, Kind, Layout, Line, Table, blanks
from .lookup import derived_types, party_fields
from .placing import NAME_FIELDS

FieldTypes: TypeAlias = Mapping[str, object]
"""The annotation of each field, by its name."""

_TYPE_NAMES: dict[type, str] = {
    bool: tr_constant("true or false", sense="a field's type"),
    str: tr_constant("text", sense="a field's type"),
    int: tr_constant("a whole number", sense="a field's type"),
    Decimal: tr_constant("a figure", sense="a field's type"),
    date: tr_constant("a date", sense="a field's type"),
}


def check_fields(form: Form, row_types: Mapping[str, type]) -> None:
    """Raises `DeclarationError` for an unknown source or field, or a field of the wrong type.

    `row_types` has the NamedTuple class of each source's rows. A form's own table needs no entry.
    """
    for edition in form.editions:
        in_ats_layout = [variant.ats for variant in edition.variants if variant.ats]
        for variant in (*edition.variants, *in_ats_layout):
            place = [tr("form {form}", form=form.form), edition_place(edition.since)]
            if variant.layout.variant:
                place.append(tr("variant {name}", name=variant.layout.variant))
            with errors_at(joined(", ", place)):
                row = _row_fields(variant.source, form.questionnaire, row_types)
                types = {**derived_types(row), **row, ROW_NUMBER: int}
                source = _Source(name=variant.source, types=types)
                _check_routing(edition, variant, source)
                _check_layout(variant.layout, source)


def questionnaire_types(questionnaire: Questionnaire) -> dict[str, object]:
    """The type of each field in the rows of a form's own table."""
    columns = {column.field: _column_type(column) for column in questionnaire.blanks}
    return {"participant": str, "date": date, **columns}


@dataclass(frozen=True)
class _Source:
    """The fields that a source gives. Each check takes the declaration's `key`, for its error."""

    name: str
    types: FieldTypes

    def value_type(self, key: str, field: str) -> type | None:
        """The class of a field's values, or None if its annotation names no one class."""
        if field not in self.types:
            raise DeclarationError(
                tr(
                    "`{key}`: source {name} has no field {field}{hint}",
                    key=key,
                    name=self.name,
                    field=field,
                    hint=nearest_hint(field, self.types),
                )
            )
        classes = [each for each in _alternatives(self.types[field]) if each is not NoneType]
        value_type = classes[0] if isinstance(classes[0], type) else None
        return None if len(classes) > 1 or classes[0] is Any else value_type

    def check_kind(self, key: str, field: str, kind: Kind) -> None:
        value_type = self.value_type(key, field)
        if value_type and kind not in (kinds := _kinds_for(value_type)):
            advice = tr("; use {kinds}", kinds=", ".join(kinds)) if kinds else ""
            raise DeclarationError(
                tr(
                    "`{key}`: {field} is {type}, which kind {kind} cannot hold{advice}",
                    key=key,
                    field=field,
                    type=_in_words(value_type),
                    kind=kind,
                    advice=advice,
                )
            )

    def check_type(self, key: str, field: str, wanted: type, *, may_be_empty: bool = False) -> None:
        value_type = self.value_type(key, field)
        if value_type and not issubclass(value_type, wanted):
            raise DeclarationError(
                tr(
                    "`{key}` names {field}, which is not {type}",
                    key=key,
                    field=field,
                    type=_in_words(wanted),
                )
            )
        if not may_be_empty and NoneType in _alternatives(self.types[field]):
            raise DeclarationError(
                tr("`{key}` names {field}, which may be empty", key=key, field=field)
            )

    def check_party(self, key: str, field: str) -> None:
        if field in OPERATORS.values():
            return
        parties = [*party_fields(self.types), *OPERATORS.values()]
        if field not in parties:
            raise DeclarationError(
                tr(
                    "`{key}`: {field} is neither an operator nor a party's field of source"
                    " {name}{hint}",
                    key=key,
                    field=field,
                    name=self.name,
                    hint=nearest_hint(field, parties),
                )
            )

    def check_conditions(self, key: str, conditions: Conditions) -> None:
        """Also refuses a value that the field never has, which would silently match no row."""
        for field, wanted in conditions.items():
            value_type = self.value_type(key, field)
            for value in wanted if isinstance(wanted, list) else [wanted]:
                if value_type and not _can_equal(value_type, value):
                    raise DeclarationError(
                        tr(
                            "`{key}`: {field} is {type}, and never {value!r}",
                            key=key,
                            field=field,
                            type=_in_words(value_type),
                            value=value,
                        )
                    )


def _row_fields(
    source: str, questionnaire: Questionnaire | None, row_types: Mapping[str, type]
) -> FieldTypes:
    if questionnaire and source == questionnaire.table:
        return questionnaire_types(questionnaire)
    if source not in row_types:
        known = [*row_types, questionnaire.table] if questionnaire else list(row_types)
        raise DeclarationError(
            tr(
                "`source`: no source {source}{hint}, of {known}",
                source=source,
                hint=nearest_hint(source, known),
                known=", ".join(known),
            )
        )
    return _annotations(row_types[source])


@cache
def _annotations(row_type: type) -> FieldTypes:
    return get_type_hints(row_type)


def _column_type(column: Blank) -> object:
    if column.kind in TEXT_KINDS:
        return str
    value_type = date if column.kind is Kind.DATE else Decimal
    return value_type if column.default is None else value_type | None


def _check_routing(edition: Edition, variant: Variant, source: _Source) -> None:
    """Checks the fields that pick a document's rows, parties, name and deadline."""
    source.check_conditions("where", variant.where)
    for code, conditions in variant.codes.items():
        source.check_conditions(f"codes.{code}", conditions)
    source.check_party("to", variant.to)
    if variant.sender:
        source.check_party("sender", variant.sender)
    for field in variant.per:
        source.value_type("per", field)
    for field in variant.name_parts:
        source.value_type("name_parts", field)
    for field in blanks(variant.file_name):
        if field not in NAME_FIELDS:
            source.value_type("file_name", field)
    if variant.dated_by:
        source.check_type("dated_by", variant.dated_by, date)
    if variant.named_by:
        source.check_type("named_by", variant.named_by, str)
    for index, term in enumerate(edition.terms):
        source.check_type(f"terms[{index}].after", term.after, date, may_be_empty=True)
        source.check_conditions(f"terms[{index}].where", term.where)


def _check_layout(layout: Layout, source: _Source) -> None:
    # Outside its rows, a document has its own fields as well as those of its first row.
    document = _Source(name=source.name, types={**source.types, **DOCUMENT_FIELD_TYPES})
    for index, block in enumerate(layout.blocks):
        if isinstance(block, Table):
            _check_table(block, layout, source, document)
        else:
            _check_text(f"body[{index}]", block.template, layout, document)
    for field in layout.joined:
        document.value_type("joined", field)
    for relation in layout.own_relations:
        for field in relation.fields:
            source.check_kind("relations", field, Kind.MONEY)


def _check_table(table: Table, layout: Layout, source: _Source, document: _Source) -> None:
    def check_line(key: str, line: Line, texts_from: _Source) -> None:
        for cell in line:
            if cell.field:
                source.check_kind(key, cell.field, cell.kind)
            _check_text(key, cell.text, layout, texts_from)

    key = f"tables.{table.name}"
    for column in table.columns:
        if column.field:
            source.check_kind(f"{key}.columns", column.field, column.kind)
    for column in table.xml_only:
        source.check_kind(f"{key}.xml_only", column.field, column.kind)
    for line in table.record:
        check_line(f"{key}.record", line, texts_from=source)
    for line in table.total:
        check_line(f"{key}.total", line, texts_from=document)
    check_line(f"{key}.subtotal", table.subtotal, texts_from=document)
    for field in (name for cell in table.subtotal for name in blanks(cell.text)):
        if field not in DOCUMENT_FIELD_TYPES:  # Every group would show the first one's value.
            raise DeclarationError(
                tr(
                    "`{key}.subtotal`: its text cannot show a row's field, {field}",
                    key=key,
                    field=field,
                )
            )
    if table.group_by:
        source.check_kind(f"{key}.group_by", table.group_by, layout.kinds[table.group_by])
    source.check_conditions(f"{key}.where", table.where)


def _check_text(key: str, template: str, layout: Layout, source: _Source) -> None:
    for field in blanks(template):
        source.check_kind(key, field, layout.kinds[field])


def _alternatives(annotation: object) -> tuple[object, ...]:
    is_union = get_origin(annotation) in (Union, UnionType)
    return get_args(annotation) if is_union else (annotation,)


def _kinds_for(value_type: type) -> tuple[Kind, ...]:
    """The kinds in which values of a type can be shown."""
    if issubclass(value_type, str):
        return TEXT_KINDS
    if issubclass(value_type, date):
        return (Kind.DATE,)
    if value_type is int or issubclass(value_type, Decimal):
        return tuple(PLACES)
    return ()


def _can_equal(value_type: type, value: object) -> bool:
    if issubclass(value_type, Enum):
        return any(member == value for member in value_type)
    return type(value) is (int if value_type is Decimal else value_type)


def _in_words(value_type: type[object]) -> str:
    name = _TYPE_NAMES.get(value_type, tr("a {type}", type=value_type.__name__))
    if issubclass(value_type, Enum):
        return tr(
            "one of {values}",
            sense="a field's type",
            values=", ".join(repr(member.value) for member in value_type),
        )
    return name
