"""What the user may ask of a run besides its input and output."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ...calc.errors import OremError
from ...forms.library import Library
from ...generators import COPY_FORMATS


@dataclass(frozen=True)
class Options:
    library: Library
    copies: tuple[str, ...] = ()
    """Formats in which every document is also written."""
    requested: tuple[str, ...] = ()
    """Forms that are issued only on request."""
    templates: Mapping[str, bytes] = field(default_factory=dict[str, bytes])
    """Restyled Word templates, by the key of their layout."""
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
        raise OremError(f"there is no layout {layout}; name ats, or none for the usual one")
    wanted = sorted(set(also))
    forms = library.forms.values()
    on_request = [form.form for form in forms if any(e.on_request for e in form.editions)]
    known = [*COPY_FORMATS, *on_request]
    if unknown := [name for name in wanted if name not in known]:
        raise OremError(f"cannot add {', '.join(unknown)}; choose from {', '.join(known)}")
    return Options(
        library.in_ats_layout() if layout else library,
        copies=tuple(name for name in wanted if name in COPY_FORMATS),
        requested=tuple(name for name in wanted if name in on_request),
        templates=_templates(templates, library) if templates else {},
        strict=strict,
    )


def _templates(folder: Path, library: Library) -> dict[str, bytes]:
    """The folder's Word templates by layout key. A misnamed one is refused, not passed over."""
    files = {file.stem: file for file in folder.glob("*.docx") if not file.name.startswith("~$")}
    if not files:
        raise OremError(f"{folder} holds no .docx templates; `orem template` writes them")
    if unknown := files.keys() - {layout.key for layout in library.layouts()}:
        raise OremError(
            f"{files[min(unknown)]} is no form's template; keep the name that"
            " `orem template` gave it"
        )
    return {key: file.read_bytes() for key, file in files.items()}
