"""Taking signed documents out of zips, since signatures are verified on disk."""

from collections.abc import Iterable
from pathlib import Path

from ... import OremError
from ...excerpts import members_of
from ..file_names import safe_name

SIGNATURE_ENDINGS = (".sig", ".sgn", ".p7s", ".sign", ".signature", ".pkcs7")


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
