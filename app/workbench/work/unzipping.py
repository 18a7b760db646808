"""Taking signed documents out of zips, since signatures are verified on disk."""

from collections.abc import Iterable
from pathlib import Path

from ....edo.crypto.signature_files import SIGNATURE_ENDINGS
from ... import OremError
from ...excerpts import members_of
from ..file_names import safe_name


def unzip_signed(files: Iterable[Path], folder: Path) -> list[Path]:
    """Write out each zip that holds a signature. Returns `folder`, if there was such a zip."""
    for file in files:
        if any(name.lower().endswith(SIGNATURE_ENDINGS) for name, _ in members_of(file)):
            for name, content in members_of(file):
                target = folder.joinpath(file.name, *map(safe_name, name.split("/")))
                if target.exists():
                    raise OremError(f"В архиве {file.name} два файла с именем «{name}».")
                target.parent.mkdir(parents=True, exist_ok=True)
                target.write_bytes(content)
    return [folder] if folder.exists() else []
