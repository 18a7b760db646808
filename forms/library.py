"""All the forms and catalogue rows that are known."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from ..calc.errors import OremError
from ..language import joined, tr
from .catalogue import Catalogue, CatalogueRow, read_rows
from .declarations import build_form
from .derived_rows import unlisted_variants
from .fields import check_fields, questionnaire_types
from .foreign_errors import toml_problem
from .form import Edition, Form, Questionnaire, Variant
from .key_reading import errors_at, read_keys
from .keys import DeclarationError, FormKeys
from .layout import Layout
from .row_source import RowSource

HERE = Path(__file__).parent
CATALOGUE = "catalogue.csv"
TEMPLATES = HERE / "templates"


@dataclass(frozen=True)
class Library:
    forms: dict[str, Form]
    catalogue: Catalogue
    sources: Mapping[str, RowSource[Any]] = field(default_factory=dict[str, RowSource[Any]])

    def in_force(self, day: date) -> list[Edition]:
        return [edition for form in self.forms.values() if (edition := form.in_force(day))]

    def on_request(self) -> dict[str, Form]:
        """The forms that, in some edition, are issued only when the user names them."""
        forms = self.forms.items()
        return {name: form for name, form in forms if any(e.on_request for e in form.editions)}

    def derived_rows(self, day: date) -> list[CatalogueRow]:
        """The derived catalogue rows of the editions in force on `day`."""
        editions = {(e.form, e.since and e.since.isoformat()) for e in self.in_force(day)}
        return [u.row for u in self.catalogue.unlisted if u.row and (u.form, u.edition) in editions]

    def variants(self) -> list[tuple[Edition, Variant]]:
        editions = [edition for form in self.forms.values() for edition in form.editions]
        return [(edition, variant) for edition in editions for variant in edition.variants]

    def in_ats_layout(self) -> "Library":
        """The library with АТС's names and cells for each variant that declares them."""

        def placed(variant: Variant) -> Variant:
            return replace(variant.ats, usual=variant) if variant.ats else variant

        def changed(edition: Edition) -> Edition:
            return replace(edition, variants=tuple(map(placed, edition.variants)))

        forms = {
            name: replace(form, editions=tuple(map(changed, form.editions)))
            for name, form in self.forms.items()
        }
        return replace(self, forms=forms)

    def formats(self, variant: Variant) -> set[str]:
        """The formats in which a variant is prescribed."""
        rows = self.catalogue.rows
        return {row.file_format for row in rows if row.code in variant.codes} or {variant.format}

    def layouts(self, file_format: str = "") -> list[Layout]:
        """The layouts of all editions, or of those prescribed in a format."""
        return [v.layout for _, v in self.variants() if file_format in ("", *self.formats(v))]

    def form(self, name: str) -> Form:
        if name not in self.forms:
            raise OremError(
                tr(
                    "there is no form {name}; the forms are {forms}",
                    name=name,
                    forms=", ".join(self.forms),
                )
            )
        return self.forms[name]


def read_library(sources: Mapping[str, RowSource[Any]], own: Path | None = None) -> Library:
    """Our forms, and from the folder `own` the user's new forms, editions and catalogue rows."""
    folders, catalogues = [HERE / "layouts"], [HERE / CATALOGUE]
    if own is not None:
        has_catalogue = (own / CATALOGUE).is_file()
        if not has_catalogue and not any(own.glob("*.toml")):
            raise DeclarationError(
                tr(
                    "{folder} holds no .toml declarations and no {catalogue}",
                    folder=own,
                    catalogue=CATALOGUE,
                )
            )
        folders.append(own)
        if has_catalogue:
            catalogues.append(own / CATALOGUE)
    forms = _read_forms(folders, {name: source.row for name, source in sources.items()})
    rows = tuple(row for file in catalogues for row in read_rows(file))
    unsigned = frozenset(
        (edition.form, edition.since.isoformat() if edition.since else None, variant.layout.variant)
        for form in forms.values()
        for edition in form.editions
        for variant in edition.variants
        if variant.unsigned
    )
    ordered = {name: forms[name] for name in sorted(forms, key=_natural)}
    catalogue = Catalogue(rows, unsigned, unlisted_variants(ordered.values(), rows))
    return Library(ordered, catalogue, sources)


def _read_forms(folders: Sequence[Path], row_types: Mapping[str, type]) -> dict[str, Form]:
    """A later file adds its editions to those of the form that has its name."""
    common = _read(HERE / "common.toml")
    declared: dict[str, dict[str, Any]] = {}
    forms: dict[str, Form] = {}
    last_files: dict[str, Path] = {}
    for file in (file for folder in folders for file in sorted(folder.glob("*.toml"))):
        data = _read(file)
        with errors_at(str(file)):
            keys = read_keys(data, FormKeys)
            earlier = declared.get(keys.form, {"editions": []})
            declared[keys.form] = earlier | data | {"editions": earlier["editions"] + keys.editions}
            forms[keys.form], last_files[keys.form] = build_form(declared[keys.form], common), file
    # One form may list the rows of another's own table.
    own_tables = [form.questionnaire for form in forms.values() if form.questionnaire]
    row_types = {**row_types, **{each.table: _row_type(each) for each in own_tables}}
    for name, form in forms.items():
        with errors_at(str(last_files[name])):
            check_fields(form, row_types)
    return forms


def _row_type(questionnaire: Questionnaire) -> type:
    return type(questionnaire.table, (), {"__annotations__": questionnaire_types(questionnaire)})


def _read(file: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(file.read_text(encoding="utf-8-sig"))
    except UnicodeDecodeError:
        raise DeclarationError(
            tr("{file}: TOML is always UTF-8; save it as that", file=file)
        ) from None
    except (OSError, ValueError) as error:
        raise DeclarationError(joined(": ", [file, toml_problem(error)])) from None


def _natural(name: str) -> list[str]:
    return [part.zfill(6) if part.isdigit() else part for part in re.split(r"(\d+)", name)]
