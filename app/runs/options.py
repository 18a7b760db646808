"""What the user may ask of a run besides its input and output."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ...calc.errors import OremError
from ...forms.library import Library
from ...generators import COPY_FORMATS, html_template_name
from ...language import tr
from ...system.lock_files import is_office_lock

_LAYOUT_KEY = re.compile(r".+_(oldest|\d{4}-\d\d-\d\d)")  # A form, then its edition.


@dataclass(frozen=True)
class Options:
    library: Library
    copies: tuple[str, ...] = ()
    """Formats in which every document is also written."""
    requested: tuple[str, ...] = ()
    """Forms that are issued only on request."""
    templates: Mapping[str, bytes] = field(default_factory=dict[str, bytes])
    """Restyled Word and HTML templates, as `generate` takes them."""
    strict: bool = False
    """Whether warnings are faults."""


def checked_options(
    library: Library,
    also: Iterable[str],
    templates: Path | None,
    strict: bool = False,
    layout: str | None = None,
) -> Options:
    if layout not in (None, "ats"):
        raise OremError(
            tr("there is no layout {layout}; name ats, or none for the usual one", layout=layout)
        )
    wanted = sorted(set(also))
    on_request = library.on_request()
    known = [*COPY_FORMATS, *on_request]
    if unknown := [name for name in wanted if name not in known]:
        raise OremError(
            tr(
                "cannot add {unknown}; choose from {known}",
                unknown=", ".join(unknown),
                known=", ".join(known),
            )
        )
    return Options(
        library.in_ats_layout() if layout else library,
        copies=tuple(name for name in wanted if name in COPY_FORMATS),
        requested=tuple(name for name in wanted if name in on_request),
        templates=_templates(templates, library) if templates else {},
        strict=strict,
    )


def _templates(folder: Path, library: Library) -> dict[str, bytes]:
    """The folder's templates as `generate` takes them. A misnamed one is refused, not ignored."""
    files = sorted(filter(_is_template, folder.glob("*")))
    if not files:
        raise OremError(
            tr(
                "{folder} holds no .docx or .html templates; `orem template` writes them",
                folder=folder,
            )
        )
    keys: dict[str, str] = {}
    for layout in library.layouts():
        keys[f"{layout.key}.docx"] = layout.key
        keys[html_template_name(layout)] = html_template_name(layout)
    templates: dict[str, bytes] = {}
    for file in files:
        key = keys.get(file.stem + file.suffix.lower())
        if key is None:
            raise OremError(
                tr(
                    "{file} is no form's template; keep the name that `orem template` gave it",
                    file=file,
                )
            )
        templates[key] = file.read_bytes()
    return templates


def _is_template(file: Path) -> bool:
    if is_office_lock(file.name) or not file.is_file():
        return False
    suffix = file.suffix.lower()
    if suffix in (".html", ".htm"):
        # A page of notes may lie beside the templates, but it has neither their name nor tags.
        return _LAYOUT_KEY.match(file.name) is not None or b"{{" in file.read_bytes()
    return suffix == ".docx"
