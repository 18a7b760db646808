"""Running a provider's program: with no shell, within a time limit, and reading what it says."""

import os
import re
import subprocess
import tempfile
from collections.abc import Generator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ...language import tr
from ...system.command_lines import launch_of
from ..errors import DocumentFault, ProviderError
from ..foreign_words import OF_PROVIDERS, meaning_of, with_meaning
from .keys import PASSPHRASE_VARIABLE
from .signature_files import signatures_among

COMMAND_SECONDS = 300
PLACEHOLDER = re.compile(r"\{(\w+)\}")
_MESSAGE_LENGTH = 300
_RUSSIAN_LETTER = re.compile("[а-яё]", re.IGNORECASE)
_COMMON_LETTER = re.compile("[оеаинтср]", re.IGNORECASE)


class Finished(NamedTuple):
    output: bytes
    failure: str
    """The status and the program's last words, or an empty string if the status is 0."""


@contextmanager
def private_folder() -> Generator[Path]:
    """A folder for a program's files. On Windows one that outran its time may still hold them."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        yield Path(name).absolute()


def run_program(
    words: Sequence[str], values: Mapping[str, str], seconds: float, *, may_ask: bool = False
) -> Finished:
    """Runs a command, with `values` for its placeholders. With `may_ask` it can read our input."""
    filled = [PLACEHOLDER.sub(lambda found: values.get(found[1], found[0]), each) for each in words]
    program = filled[0]
    # Files, since a pipe that the program's own child holds open would outlast the time limit.
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        try:
            launch = launch_of(filled)
            status = subprocess.run(
                launch.command,
                stdin=None if may_ask else subprocess.DEVNULL,
                stdout=output,
                stderr=errors,
                env={PASSPHRASE_VARIABLE: "", **os.environ, **launch.variables},
                timeout=seconds,
                check=False,
            ).returncode
        except subprocess.TimeoutExpired:
            raise ProviderError(
                tr("{program} took over {seconds:g} s", program=program, seconds=seconds)
            ) from None
        except (OSError, ValueError) as error:
            cause = _why_not_started(error) if isinstance(error, OSError) else error
            raise ProviderError(
                tr("{program} cannot be started: {cause}", program=program, cause=cause)
            ) from None
        output.seek(0)
        errors.seek(0)
        printed, complaint = output.read(), errors.read()
    if status == 0:
        return Finished(output=printed, failure="")
    whole = readable(complaint) or readable(printed)
    said = whole[-_MESSAGE_LENGTH:]
    failure = tr(
        "{program} ended with status {status}: {said}", program=program, status=status, said=said
    )
    return Finished(output=printed, failure=with_meaning(failure, meaning_of(whole, OF_PROVIDERS)))


def _why_not_started(error: OSError) -> str:
    meaning = None
    if isinstance(error, FileNotFoundError):
        meaning = tr("there is no such program; install it, or give its whole path")
    elif isinstance(error, PermissionError):
        meaning = tr("you may not run it")
    return with_meaning(error.strerror, meaning)


def readable(message: bytes) -> str:
    """A program's message on one line, from UTF-8 or either Russian code page of Windows."""
    try:
        text = message.decode("utf-8-sig")
    except UnicodeDecodeError:
        readings = [message.decode(page, errors="replace") for page in ("cp866", "cp1251")]
        text = max(readings, key=_likeness_to_russian)
    return " ".join("".join(each if each.isprintable() else " " for each in text).split())


def _likeness_to_russian(text: str) -> int:
    return len(_RUSSIAN_LETTER.findall(text)) + len(_COMMON_LETTER.findall(text))


def as_argument(party: str) -> str:
    """A party's code, unless a program could take it for an option, a path or a command."""
    if not re.fullmatch(r"\w[\w.-]*", party):
        raise DocumentFault(tr("the code {party!r} cannot be given to a program", party=party))
    return party


def signature_made(document: Path, done: Finished) -> bytes:
    """What a signing program wrote beside the document under any usual name, or else printed."""
    if done.failure:
        raise DocumentFault(done.failure)
    written = signatures_among(document.name, (each.name for each in document.parent.iterdir()))
    signature = document.with_name(written[0]).read_bytes() if written else done.output
    if not signature:
        raise DocumentFault(tr("the signing program ended well, but made no signature"))
    return signature
