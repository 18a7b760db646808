"""Saving the files that a person drops on a page."""

from collections.abc import Sequence
from pathlib import Path

from flask import abort
from werkzeug.datastructures import FileStorage

from .. import OremError
from .file_names import safe_name

MOST_BYTES = 512 * 2**20
MOST_FILES = 5_000


def save_uploads(files: Sequence[FileStorage], folder: Path) -> Path:
    """Save the files under their own names, which tell what table each is. Returns `folder`."""
    if len(files) > MOST_FILES:
        abort(413)
    named = {safe_name(file.filename): file for file in files if file.filename}
    if not named:
        raise OremError("Файл не выбран. Выберите или перетащите его и повторите.")
    if len({name.casefold() for name in named}) < sum(1 for file in files if file.filename):
        raise OremError("У двух файлов одинаковые имена. Переименуйте один из них и повторите.")
    folder.mkdir(parents=True)
    for name, file in named.items():
        with (folder / name).open("xb") as target:
            file.save(target)
    return folder
