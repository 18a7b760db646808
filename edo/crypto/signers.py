"""The signer interface, and its two back ends."""

import re
import shlex
import subprocess
import tempfile
from pathlib import Path
from typing import Protocol

from ...calc.errors import OremError
from ..errors import DocumentFault
from .keys import KeyFolder

COMMAND_SECONDS = 300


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
        try:
            self._words = shlex.split(command)
        except ValueError as error:
            raise OremError(f"the signing command cannot be read: {error}") from None
        if "{document}" not in command:
            raise OremError("the signing command must hold {document}, the file to sign")

    def sign(self, content: bytes, sender: str) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            document, signature = Path(folder, "document"), Path(folder, "document.sig")
            document.write_bytes(content)
            values = {"document": str(document), "signature": str(signature), "sender": sender}
            placeholder = re.compile(rf"\{{({'|'.join(values)})\}}")
            words = [placeholder.sub(lambda found: values[found[1]], word) for word in self._words]
            try:
                done = subprocess.run(
                    words, capture_output=True, timeout=COMMAND_SECONDS, check=False
                )
            except subprocess.TimeoutExpired:
                raise DocumentFault(f"{words[0]} took over {COMMAND_SECONDS} s") from None
            if done.returncode:
                output = (done.stderr or done.stdout).decode(errors="replace").strip()[-300:]
                raise DocumentFault(f"{words[0]} ended with status {done.returncode}: {output}")
            return signature.read_bytes() if signature.exists() else done.stdout
