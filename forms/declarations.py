"""Building a form and its editions from a TOML declaration; docs/own-forms.md has the keys."""

import keyword
import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import cast

from ..language import tr
from .form import Blank, DateOrder, Deadline, Edition, Form, Questionnaire, Term, Variant
from .key_reading import check_printable, errors_at, missing_key, read_conditions, read_keys
from .keys import (
    CommonKeys,
    Data,
    DeadlineKeys,
    DeclarationError,
    EditionKeys,
    FieldKeys,
    FormKeys,
    InputColumnKeys,
    InputKeys,
    TermKeys,
    VariantKeys,
)
from .layout import FORMATS, ROW_NUMBER, TEXT_KINDS, Kind, Layout
from .layout_building import build_layout
from .lookup import PARTY_DETAILS
from .placing import check_file_name
from .schedule import EditionDates, scheduled
from .xml_shape import xml_obstacle

_LONGEST_TERM = 366
_NOT_INHERITED = ("until", "resumes")
_RESERVED_COLUMNS = ("participant", "date", ROW_NUMBER)


def build_form(declared: Data, common: Data) -> Form:
    """The form that `declared` describes. `common` is the content of `common.toml`."""
    keys = read_keys(declared, FormKeys)
    if not re.fullmatch(r"[a-z0-9][a-z0-9.-]*", keys.form):  # It becomes a part of file names.
        raise DeclarationError(
            tr("the form's name {form!r} is not small Latin letters and digits", form=keys.form)
        )
    questionnaire = None
    if keys.input:
        check_printable(declared["input"], "input")
        questionnaire = _questionnaire(keys.form, keys.input)
        common = _merged(common, _questionnaire_defaults(questionnaire))
    editions = _editions(keys.form, keys.editions, read_keys(common, CommonKeys))
    return Form(form=keys.form, editions=editions, questionnaire=questionnaire)


def edition_place(since: object) -> str:
    """How an error names an edition."""
    return tr("edition from {since}", since=since) if since else tr("edition with no `from`")


def _questionnaire(form: str, keys: InputKeys) -> Questionnaire:
    if unknown := set(keys.details).difference(PARTY_DETAILS):
        raise DeclarationError(
            tr(
                "`input.details`: there is no detail {name}; use {details}",
                name=min(unknown),
                details=", ".join(PARTY_DETAILS),
            )
        )
    columns: list[Blank] = []
    for index, column in enumerate(keys.columns):
        with errors_at(f"`input.columns[{index}]`"):
            columns.append(_input_column(column, earlier=columns))
    table = "form_" + re.sub(r"\W", "_", form)
    order = tuple(_date_order(text, columns) for text in keys.date_order)
    return Questionnaire(table=table, blanks=tuple(columns), details=keys.details, date_order=order)


def _date_order(text: str, columns: Sequence[Blank]) -> DateOrder:
    dates = ["date", *(column.field for column in columns if column.kind is Kind.DATE)]
    found = re.fullmatch(r"(\w+) *(<=?) *(\w+)", text)
    if not found or found[1] not in dates or found[3] not in dates:
        raise DeclarationError(
            tr(
                "`input.date_order`: {text!r} must put < or <= between two of {dates}",
                text=text,
                dates=", ".join(dates),
            )
        )
    return DateOrder(earlier=found[1], later=found[3], may_coincide=found[2] == "<=")


def _input_column(keys: InputColumnKeys, earlier: Sequence[Blank]) -> Blank:
    name = keys.field
    if not name.isidentifier() or name.startswith("_") or keyword.iskeyword(name):
        raise DeclarationError(
            tr("`field` cannot be {name!r}; choose a name such as bank_account", name=name)
        )
    if name in _RESERVED_COLUMNS or any(column.field == name for column in earlier):
        raise DeclarationError(tr("the table already has a field {name}", name=name))
    if keys.kind not in TEXT_KINDS and (keys.choices or keys.digits or name == "zone"):
        raise DeclarationError(tr("`kind` must be text or code for `choices`, `digits` or a zone"))
    return Blank(
        field=name,
        caption=keys.caption,
        kind=keys.kind,
        default=keys.default,
        choices=keys.choices,
        digits=keys.digits,
    )


def _questionnaire_defaults(questionnaire: Questionnaire) -> Data:
    """What a form with its own table adds to `common.toml`."""
    fields = {
        column.field: {"kind": column.kind, "optional": column.default == ""}
        for column in questionnaire.blanks
    }
    defaults = {"source": questionnaire.table, "dated_by": "date", "per": ["date"]}
    return {"fields": fields, "defaults": defaults}


def _editions(form: str, declared: Sequence[Data], common: CommonKeys) -> tuple[Edition, ...]:
    """Oldest first. Each is the edition that it replaces with its own keys laid over."""
    dated = [(_declared_dates(changes), changes) for changes in declared]
    dated.sort(key=lambda pair: pair[0].since or date.min)
    dates = [each for each, _ in dated]
    if len({each.since or date.min for each in dates}) < len(dates):
        raise DeclarationError(tr("two editions begin on the same day; give each its own `from`"))

    complete: list[Data] = []
    for index, (own_dates, changes) in enumerate(dated):
        inherited: Data = {}
        if index and not changes.get("fresh"):
            replaced = complete[_replaced_index(dates[:index], own_dates.since or date.min)]
            inherited = {key: replaced[key] for key in replaced if key not in _NOT_INHERITED}
        complete.append(_merged(inherited, changes))

    editions: list[Edition] = []
    for data, in_force in zip(complete, scheduled(dates), strict=True):
        with errors_at(edition_place(in_force.since)):
            editions.append(_edition(form, data, in_force, common))
    return tuple(editions)


def _declared_dates(changes: Data) -> EditionDates:
    with errors_at(edition_place(changes.get("from"))):
        check_printable(changes)
        dates = {key: changes[key] for key in ("from", "until", "resumes") if key in changes}
        keys = read_keys(dates, EditionKeys)
        if keys.since and keys.until and keys.until < keys.since:
            raise DeclarationError(tr("`until` is before `from`"))
        if keys.resumes and keys.resumes <= (keys.until or keys.since or date.min):
            raise DeclarationError(tr("`resumes` must be after `from` and `until`"))
    return EditionDates(since=keys.since, until=keys.until, resumes=keys.resumes)


def _replaced_index(earlier: Sequence[EditionDates], day: date) -> int:
    """Which of the earlier editions would be in force on `day`; the latest if none would."""
    in_force = (index for index, each in enumerate(scheduled(earlier)) if each.covers(day))
    return next(in_force, len(earlier) - 1)


def _edition(form: str, data: Data, dates: EditionDates, common: CommonKeys) -> Edition:
    keys = read_keys(data, EditionKeys)
    if not keys.name:
        raise missing_key("name")
    shared = {key: data[key] for key in VariantKeys.__struct_fields__ if key in data}

    def built(name: str, declared: Data) -> Variant:
        variant_keys = read_keys(declared, VariantKeys)
        layout = build_layout(
            variant_keys,
            form=form,
            variant=name,
            edition=dates.since,
            fields=_fields(common.fields, variant_keys.fields),
            common_relations=common.relations,
        )
        variant = _variant(variant_keys, layout)
        if not variant_keys.ats:
            return variant
        with errors_at("`ats`"):
            ats = built(name, _merged(declared, variant_keys.ats) | {"ats": {}})
            if not ats.layout.is_placed:
                raise DeclarationError(tr("give it a `body` whose blocks have `at`"))
        return replace(variant, ats=ats)

    variants: list[Variant] = []
    for name, changes in (keys.variants or {"": {}}).items():
        own = read_keys(changes, Data, f"variants.{name}")
        with errors_at(tr("variant {name}", name=name) if name else ""):
            variants.append(built(name, _merged(common.defaults | shared, own)))
    return Edition(
        form=form,
        name=keys.name,
        since=dates.since,
        until=dates.until,
        stage=keys.stage,
        deadlines=_deadlines(keys.due),
        variants=tuple(variants),
        on_request=keys.on_request,
        resumes=dates.resumes,
        russian=keys.name if keys.russian is None else keys.russian,
        terms=tuple(_term(term, f"terms[{index}]") for index, term in enumerate(keys.terms)),
        superseded=dates.superseded,
    )


def _deadlines(due: DeadlineKeys | Sequence[DeadlineKeys]) -> tuple[Deadline, ...]:
    """Oldest first, in whatever order they were listed."""
    listed = [due] if isinstance(due, DeadlineKeys) else due
    if len({each.since for each in listed}) < len(listed):
        raise DeclarationError(
            tr("two deadlines in `due` begin on the same day; give each a `since`")
        )
    return tuple(
        Deadline(
            day=each.day, months_later=each.months_later, working=each.working, since=each.since
        )
        for each in sorted(listed, key=lambda each: each.since)
    )


def _term(keys: TermKeys, key: str) -> Term:
    lengths = [length for length in (keys.days, keys.working_days) if length is not None]
    if not keys.after or len(lengths) != 1 or not 1 <= lengths[0] <= _LONGEST_TERM:
        raise DeclarationError(
            tr(
                "`{key}`: a term has `after`, and either `days` or `working_days`, from 1 to"
                " {most}",
                key=key,
                most=_LONGEST_TERM,
            )
        )
    return Term(
        after=keys.after,
        where=read_conditions(keys.where, f"{key}.where"),
        days=keys.days or 0,
        working_days=keys.working_days or 0,
        in_period=keys.in_period,
    )


def _fields(common: Data, own: Data) -> dict[str, FieldKeys]:
    fields = _merged(common, own)
    for name in own:
        read_keys(fields[name], FieldKeys, f"fields.{name}")  # So that an error names the field.
    return read_keys(fields, dict[str, FieldKeys], "fields")


def _variant(keys: VariantKeys, layout: Layout) -> Variant:
    if not keys.source:
        raise missing_key("source")
    if not keys.to:
        raise missing_key("to")
    if not keys.codes and not (keys.sender and keys.format):
        raise DeclarationError(tr("give `codes`, or else `sender` and `format`"))
    if not re.fullmatch(r"\w*", layout.variant + keys.code):  # They go into file names.
        raise DeclarationError(tr("a variant's name and a `code` are letters, digits and _"))
    _check_formats(keys, layout)
    check_file_name(keys.file_name)
    return Variant(
        layout=layout,
        source=keys.source,
        where=read_conditions(keys.where, "where"),
        to=keys.to,
        codes={code: read_conditions(where, f"codes.{code}") for code, where in keys.codes.items()},
        sender=keys.sender,
        format=keys.format,
        per=keys.per,
        ledger=keys.source if keys.ledger is None else keys.ledger,
        removes_from=keys.removes_from,
        code=keys.code,
        copies=keys.copies,
        dated_by=keys.dated_by,
        named_by=keys.named_by,
        unsigned=keys.unsigned,
        name_parts=keys.name_parts,
        not_sent=keys.not_sent,
        published=keys.published,
        file_name=keys.file_name,
    )


def _check_formats(keys: VariantKeys, layout: Layout) -> None:
    named = [("copies", copy) for copy in keys.copies]
    if keys.format:
        named.append(("format", keys.format))
    for key, name in named:
        if name not in FORMATS:
            raise DeclarationError(
                tr(
                    "`{key}`: there is no format {name}; use {formats}",
                    key=key,
                    name=name,
                    formats=", ".join(FORMATS),
                )
            )
    is_xml = keys.xml_format or "xml" in (keys.format, *keys.copies)
    if is_xml and (obstacle := xml_obstacle(layout)):
        raise DeclarationError(tr("it can have no XML: {obstacle}", obstacle=obstacle))


def _merged(base: Data, changes: Data) -> Data:
    """`base` with `changes` laid over it. Tables merge at every depth, and lists are replaced."""
    merged = base | changes
    for key in base.keys() & changes.keys():
        if isinstance(base[key], dict) and isinstance(changes[key], dict):
            merged[key] = _merged(cast(Data, base[key]), cast(Data, changes[key]))
    return merged
