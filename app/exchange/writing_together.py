"""Replacing many files as one change."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from ...calc.errors import OremError
from ...language import tr
from ...language.system_errors import cause_of
from ...system.open_files import replace


def write_together(files: Mapping[Path, bytes]) -> None:
    """Writes every file, or leaves all as they were.

    All that needs room on the disk is done first, so that going on or back is only renaming.
    """
    existing = {file for file in files if file.exists()}
    begun: list[Path] = []
    file = None
    try:
        for file, content in files.items():
            _beside(file, "partial").write_bytes(content)
            if file in existing:
                _beside(file, "previous").write_bytes(file.read_bytes())
        for file in files:
            begun.append(file)
            replace(_beside(file, "partial"), file)
    except BaseException as error:
        replaced = [each for each in begun if not _beside(each, "partial").exists()]
        left = [each for each in replaced if not _restore(each, existed=each in existing)]
        if not isinstance(error, OSError):
            raise
        outcome = (
            tr("{count:,} files stay written", count=len(left))
            if left
            else tr("nothing was written")
        )
        raise OremError(
            tr(
                "{file} cannot be written: {cause}; {outcome}",
                file=file,
                cause=cause_of(error),
                outcome=outcome,
            )
        ) from None
    finally:
        for each in files:
            for ending in ("partial", "previous"):
                with suppress(OSError):
                    _beside(each, ending).unlink()


def _restore(file: Path, existed: bool) -> bool:
    """Puts back what was there, and returns whether that could be done."""
    try:
        if existed:
            replace(_beside(file, "previous"), file)
        else:
            file.unlink()
    except OSError:
        return False
    return True


def _beside(file: Path, ending: str) -> Path:
    return file.with_name(f".{file.name}.{ending}")
