"""How any job may end, and faults as a page shows them."""

import os
import traceback
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ... import Fault, InputError, Note
from ...excerpts import Excerpt, Mark, excerpts_of_file
from ...failures import is_our_fault, notes_on, what_failed

MOST_REMARKS = 300


class Remark(NamedTuple):
    text: str
    place: str = ""
    severity: str = "error"
    """`error`, `warning` or `note`."""
    number: int = 0
    """By which a picture points at it."""


class Picture(NamedTuple):
    file: str
    excerpt: Excerpt


@dataclass(frozen=True)
class Cancelled:
    """The person stopped the job."""


@dataclass(frozen=True)
class Failed:
    remarks: Sequence[Remark]
    pictures: Sequence[Picture] = ()
    not_shown: int = 0


def failure_of(error: Exception) -> Failed:
    if isinstance(error, InputError):
        return Failed([Remark(text=str(fault)) for fault in error.faults[:MOST_REMARKS]])
    if is_our_fault(error):
        traceback.print_exception(error)  # It shows lines of code, but no values.
    return Failed([Remark(text=text) for text in (what_failed(error), *notes_on(error))])


def remarks_on(
    upload: Path, errors: Sequence[Fault], warnings: Sequence[Fault]
) -> tuple[list[Remark], list[Picture]]:
    """The faults of an uploaded input, numbered, and a picture of each sheet that has some."""
    remarks: list[Remark] = []
    marks: dict[str, list[Mark]] = {}
    for number, fault in enumerate([*errors, *warnings][:MOST_REMARKS], start=1):
        place, is_error = fault.place, number <= len(errors)
        severity = "error" if is_error else "note" if isinstance(fault, Note) else "warning"
        cell = f" (ячейка {place.heading.letter}{place.row})" if place.heading.letter else ""
        where = without_folder(f"{place}{cell if place.row else ''}", upload)
        text = without_folder(f"{fault.message}", upload)
        remarks.append(Remark(text=text, place=where, severity=severity, number=number))
        if place.row and Path(f"{place.file}").is_relative_to(upload):
            mark = Mark(number, sheet=place.sheet, row=place.row, letter=place.heading.letter)
            marks.setdefault(place.file, []).append(mark)
    pictures = [
        Picture(file=Path(file).name, excerpt=excerpt)
        for file, own in marks.items()
        for excerpt in excerpts_of_file(upload / Path(file).relative_to(upload), own)
    ]
    return remarks, pictures


def without_folder(text: str, upload: Path) -> str:
    """The text with the uploaded files under their bare names, as the person knows them."""
    for folder in (f"{upload}{os.sep}", f"{upload.as_posix()}/"):
        text = text.replace(folder, "")
    return text.replace(str(upload), "загруженные данные")
