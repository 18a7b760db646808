"""Reading the TOML file that gives a provider's commands."""

import re
import tomllib
from pathlib import Path
from typing import Annotated

import msgspec

from ...language import Text, joined, tr, tr_constant
from ..errors import ProviderError
from ..foreign_words import Meanings, explained, with_meaning
from .programs import COMMAND_SECONDS, PLACEHOLDER

SHIPPED = Path(__file__).with_name("providers")
_MAX_BYTES = 2**16
_OF_A_CERTIFICATE = {"certificate", "thumbprint"}
# For each command, the placeholders that it must hold, and those that it may.
_PLACEHOLDERS = {
    "sign": ({"document"}, {"signature", "sender", "key", *_OF_A_CERTIFICATE}),
    "verify": ({"document"}, {"signature", *_OF_A_CERTIFICATE}),
    "encrypt": ({"document", "envelope"}, _OF_A_CERTIFICATE),
    "decrypt": ({"document", "envelope"}, {"recipient", "key", *_OF_A_CERTIFICATE}),
}
_OF_KEYS: Meanings = {  # Not a message: the keys.
    "unknown field": tr_constant("a provider's file has no such key"),
    r"\$\.timeout": tr_constant("`timeout` must be a number of seconds, up to a day"),
    r"\$\.": tr_constant("the value must be a list of quoted words in square brackets"),
}


class ProviderFile(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Each command is a program and its arguments. One that is not needed may be left out."""

    sign: tuple[str, ...] = ()
    verify: tuple[str, ...] = ()
    encrypt: tuple[str, ...] = ()
    decrypt: tuple[str, ...] = ()
    timeout: Annotated[float, msgspec.Meta(gt=0, le=86_400)] = COMMAND_SECONDS
    ciphers: tuple[str, ...] = ()
    """The OIDs of the only ciphers that `decrypt` is given. If empty, it is given any."""


def placeholders_in(words: tuple[str, ...]) -> set[str]:
    return {name for word in words for name in PLACEHOLDER.findall(word)}


def read_provider_file(file: Path) -> ProviderFile:
    """The commands in a file. The name of a shipped one, such as `cryptopro`, stands for it."""
    shipped = {each.stem: each for each in SHIPPED.glob("*.toml")}
    source = file if file.is_file() else shipped.get(str(file))
    if source is None:
        names = joined(tr(" and "), sorted(shipped))
        raise ProviderError(
            tr(
                "{file} is not a provider's file; the shipped ones are {names}",
                file=file,
                names=names,
            )
        )
    if source.stat().st_size > _MAX_BYTES:
        raise ProviderError(tr("{file} is too large for a provider's file", file=file))
    try:
        table = tomllib.loads(source.read_bytes().decode("utf-8-sig"))
        commands = msgspec.convert(table, ProviderFile)
    except UnicodeDecodeError:
        raise ProviderError(tr("{file} must be saved as UTF-8", file=file)) from None
    except tomllib.TOMLDecodeError as error:
        hint = tr("a path with backslashes goes in single quotes")
        cause = with_meaning(error, _place_of(error))
        raise ProviderError(
            tr("{file} is not TOML: {cause}; {hint}", file=file, cause=cause, hint=hint)
        ) from None
    except msgspec.ValidationError as error:
        raise ProviderError(joined(": ", [file, explained(error, _OF_KEYS)])) from None
    for name in _PLACEHOLDERS:
        if (words := getattr(commands, name)) and (fault := _command_fault(name, words)):
            raise ProviderError(
                tr("{file}: `{command}` {fault}", file=file, command=name, fault=fault)
            )
    return commands


def _place_of(error: tomllib.TOMLDecodeError) -> Text:
    line = re.search(r"\(at line (\d+)", str(error))  # Not a message.
    if line:
        return tr("a fault in line {number}", number=line[1])
    return tr("a fault at the end of the file")


def _command_fault(name: str, words: tuple[str, ...]) -> str:
    required, optional = _PLACEHOLDERS[name]
    allowed, used = {*required, *optional, "folder"}, placeholders_in(words)
    if unknown := used - allowed:
        return tr(
            "holds {unknown}, but may hold only {allowed}",
            unknown=_listed(unknown),
            allowed=_listed(allowed),
        )
    if missing := required - used:
        return tr("must hold {missing}", missing=_listed(missing))
    if not words[0] or placeholders_in(words[:1]):
        return tr("must begin with the name of a program")
    if any(not each.isprintable() for word in words for each in word):
        return tr("holds a control character; a path with backslashes goes in single quotes")
    return ""


def _listed(names: set[str]) -> str:
    return ", ".join(f"{{{name}}}" for name in sorted(names))
