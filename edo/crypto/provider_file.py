"""Reading the TOML file that gives a provider's commands."""

import tomllib
from pathlib import Path
from typing import Annotated

import msgspec

from ..errors import ProviderError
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
        names = " and ".join(sorted(shipped))
        raise ProviderError(f"{file} is not a provider's file; the shipped ones are {names}")
    if source.stat().st_size > _MAX_BYTES:
        raise ProviderError(f"{file} is too large for a provider's file")
    try:
        table = tomllib.loads(source.read_bytes().decode("utf-8-sig"))
        commands = msgspec.convert(table, ProviderFile)
    except UnicodeDecodeError:
        raise ProviderError(f"{file} must be saved as UTF-8") from None
    except tomllib.TOMLDecodeError as error:
        hint = "a path with backslashes goes in single quotes"
        raise ProviderError(f"{file} is not TOML: {error}; {hint}") from None
    except msgspec.ValidationError as error:
        raise ProviderError(f"{file}: {error}") from None
    for name in _PLACEHOLDERS:
        if (words := getattr(commands, name)) and (fault := _command_fault(name, words)):
            raise ProviderError(f"{file}: `{name}` {fault}")
    return commands


def _command_fault(name: str, words: tuple[str, ...]) -> str:
    required, optional = _PLACEHOLDERS[name]
    allowed, used = {*required, *optional, "folder"}, placeholders_in(words)
    if unknown := used - allowed:
        return f"holds {_listed(unknown)}, but may hold only {_listed(allowed)}"
    if missing := required - used:
        return f"must hold {_listed(missing)}"
    if not words[0] or placeholders_in(words[:1]):
        return "must begin with the name of a program"
    if any(not each.isprintable() for word in words for each in word):
        return "holds a control character; a path with backslashes goes in single quotes"
    return ""


def _listed(names: set[str]) -> str:
    return ", ".join(f"{{{name}}}" for name in sorted(names))
