"""Signing alone, by a key of a folder or by `--command`. Any `Provider` is a signer too."""

import os
import shlex
from typing import Protocol

from ...calc.errors import OremError
from ...language import tr
from ..foreign_words import with_meaning
from .keys import KeyFolder
from .programs import COMMAND_SECONDS, as_argument, private_folder, run_program, signature_made


class Signer(Protocol):
    def sign(self, content: bytes, sender: str) -> bytes:
        """A detached CMS signature by the sender, as DER, PEM or base64."""
        ...


class OpenSslSigner:
    """Signs with the sender's key from a folder of keys."""

    def __init__(self, keys: KeyFolder) -> None:
        self._keys = keys

    def sign(self, content: bytes, sender: str) -> bytes:
        return self._keys.pair(sender).sign(content)


class CommandSigner:
    """Signs by running the user's own program, such as a certified provider's, with no shell."""

    def __init__(self, command: str) -> None:
        words = shlex.shlex(command, posix=True)
        words.whitespace_split, words.commenters = True, ""
        if os.name == "nt":
            words.escape = ""  # There a backslash is part of a path.
        try:
            self._words = list(words)
        except ValueError as error:
            cause = with_meaning(error, tr("a quote is not closed, or a backslash ends it"))
            raise OremError(
                tr("the signing command cannot be read: {cause}", cause=cause)
            ) from None
        if "{document}" not in command:
            raise OremError(tr("the signing command must hold {{document}}, the file to sign"))

    def sign(self, content: bytes, sender: str) -> bytes:
        with private_folder() as folder:
            document, signature = folder / "document", folder / "document.sig"
            document.write_bytes(content)
            values = {"document": str(document), "signature": str(signature)}
            if any("{sender}" in word for word in self._words):
                values["sender"] = as_argument(sender)
            done = run_program(self._words, values, COMMAND_SECONDS, may_ask=True)
            return signature_made(document, done)
