"""All the forms and catalogue rows that are known."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from ..calc.errors import OremError
from .catalogue import Catalogue, read_rows
from .declarations import build_form
from .form import Edition, Form, Variant
from .keys import DeclarationError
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

    def variants(self) -> list[tuple[Edition, Variant]]:
        editions = [edition for form in self.forms.values() for edition in form.editions]
        return [(edition, variant) for edition in editions for variant in edition.variants]

    def formats(self, variant: Variant) -> set[str]:
        """The formats in which a variant is prescribed."""
        rows = self.catalogue.rows
        return {row.file_format for row in rows if row.code in variant.codes} or {variant.format}

    def layouts(self, file_format: str = "") -> list[Layout]:
        """The layouts of all editions, or of those prescribed in a format."""
        return [v.layout for _, v in self.variants() if file_format in ("", *self.formats(v))]

    def form(self, name: str) -> Form:
        if name not in self.forms:
            raise OremError(f"there is no form {name}; the forms are {', '.join(self.forms)}")
        return self.forms[name]


def read_library(sources: Mapping[str, RowSource[Any]], own: Path | None = None) -> Library:
    """Our forms, and from the folder `own` the user's new forms, editions and catalogue rows."""
    folders, catalogues = [HERE / "layouts"], [HERE / CATALOGUE]
    if own is not None:
        has_catalogue = (own / CATALOGUE).is_file()
        if not has_catalogue and not any(own.glob("*.toml")):
            raise DeclarationError(f"{own} holds no .toml declarations and no {CATALOGUE}")
        folders.append(own)
        if has_catalogue:
            catalogues.append(own / CATALOGUE)
    common, declared, forms = _read(HERE / "common.toml"), dict[str, Any](), dict[str, Form]()
    for file in (file for folder in folders for file in sorted(folder.glob("*.toml"))):
        data = _read(file)
        try:
            name = data["form"]
            earlier = declared.get(name, {"editions": []})
            declared[name] = earlier | data | {"editions": earlier["editions"] + data["editions"]}
            forms[name] = build_form(declared[name], common)
        except KeyError as error:
            raise DeclarationError(f"{file}: {error} is needed but not given") from None
        except (AttributeError, DeclarationError, TypeError, ValueError) as error:
            raise DeclarationError(f"{file}: {error}") from None
    rows = tuple(row for file in catalogues for row in read_rows(file))
    unsigned = frozenset(
        (edition.form, edition.since.isoformat() if edition.since else None, variant.layout.variant)
        for form in forms.values()
        for edition in form.editions
        for variant in edition.variants
        if variant.unsigned
    )
    ordered = {name: forms[name] for name in sorted(forms, key=_natural)}
    return Library(ordered, Catalogue(rows, unsigned), sources)


def _read(file: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(file.read_text(encoding="utf-8-sig"))
    except UnicodeDecodeError:
        raise DeclarationError(f"{file}: TOML is always UTF-8; save it as that") from None
    except (OSError, ValueError) as error:
        raise DeclarationError(f"{file}: {error}") from None


def _natural(name: str) -> list[str]:
    return [part.zfill(6) if part.isdigit() else part for part in re.split(r"(\d+)", name)]
