"""What the user may ask of a run besides its input and output."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..calc.errors import OremError
from ..forms.library import load_library
from ..generators import COPY_FORMATS


@dataclass(frozen=True)
class Options:
    copies: tuple[str, ...] = ()
    requested: tuple[str, ...] = ()
    """Forms that are issued only on request."""
    jobs: int | None = None
    """By default, as many processes as pay off."""
    templates: Path | None = None


def checked_options(also: Iterable[str], jobs: int | None, templates: Path | None) -> Options:
    wanted = sorted(set(also.split(",") if isinstance(also, str) else also))
    forms = load_library().forms.values()
    on_request = [form.form for form in forms if any(e.on_request for e in form.editions)]
    known = [*COPY_FORMATS, *on_request]
    if unknown := [name for name in wanted if name not in known]:
        raise OremError(f"cannot add {', '.join(unknown)}; choose from {', '.join(known)}")
    if jobs is not None and jobs < 1:
        raise OremError("the number of jobs must be 1 or more")
    if templates is not None:
        _check_templates(templates)
    return Options(
        copies=tuple(name for name in wanted if name in COPY_FORMATS),
        requested=tuple(name for name in wanted if name in on_request),
        jobs=jobs,
        templates=templates,
    )


def _check_templates(folder: Path) -> None:
    """A template under a wrong name would be passed over in silence."""
    names = {file.stem for file in folder.glob("*.docx") if not file.name.startswith("~$")}
    if not names:
        raise OremError(f"{folder} holds no .docx templates; `orem template` writes them")
    if unknown := names - {layout.key for layout in load_library().layouts()}:
        raise OremError(
            f"{folder / min(unknown)}.docx is no form's template; keep the name that"
            " `orem template` gave it"
        )
