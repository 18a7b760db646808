"""Saving the files that a person drops on a page."""

import re
from collections.abc import Sequence
from pathlib import Path

from flask import abort
from werkzeug.datastructures import FileStorage

from .. import OremError

MOST_BYTES = 512 * 2**20
MOST_FILES = 5_000
_LONGEST_NAME_BYTES = 240
_NOT_IN_A_NAME = re.compile(r'[\x00-\x1f<>:"|?*]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)


def save_uploads(files: Sequence[FileStorage], folder: Path) -> Path:
    """Save the files under their own names, which tell what table each is. Returns `folder`."""
    if len(files) > MOST_FILES:
        abort(413)
    named = {_safe_name(file.filename): file for file in files if file.filename}
    if not named:
        raise OremError("Файл не выбран. Выберите или перетащите его и повторите.")
    if len({name.casefold() for name in named}) < sum(1 for file in files if file.filename):
        raise OremError("У двух файлов одинаковые имена. Переименуйте один из них и повторите.")
    folder.mkdir(parents=True)
    for name, file in named.items():
        with (folder / name).open("xb") as target:
            file.save(target)
    return folder


def _safe_name(given: str) -> str:
    """The last part of the name, in characters that every system takes for a plain file's."""
    name = _NOT_IN_A_NAME.sub("_", re.split(r"[/\\]", given)[-1]).strip(". ") or "_"
    if len(name.encode(errors="replace")) > _LONGEST_NAME_BYTES:
        raise OremError(f"Имя файла «{name}» слишком длинное. Сократите его и повторите.")
    return f"_{name}" if _DEVICE.match(name) else name
