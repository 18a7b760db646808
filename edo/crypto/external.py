"""The provider that works through another program, such as a certified one. It loads no library."""

import hashlib
import os
from collections.abc import Generator, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from ...language import tr
from ..errors import DocumentFault, ProviderError
from .assembling import as_signature, single_signatures
from .chains import ChainJudge
from .keys import KeyFolder
from .programs import Finished, as_argument, private_folder, run_program, signature_made
from .provider import CHANGED, Chain
from .provider_file import placeholders_in, read_provider_file
from .structures import Certificate, Issued, parse_envelope, read_certificate, read_signature

_GOST_ARC = "1.2.643."
_FILE_NAMES = {"document": "document", "signature": "document.sig", "envelope": "document.p7m"}
_FROM_KEY_FOLDER = {"certificate", "thumbprint", "key", "recipient"}


class ExternalProvider:
    """A `Provider` whose commands come from a TOML file.

    A command gets only files of our naming in a private folder, and a party's code.
    """

    def __init__(self, file: Path, keys: KeyFolder | None = None) -> None:
        self._file, self._commands, self._keys = file, read_provider_file(file), keys
        self._judge = ChainJudge(self._issuing_fault)
        self._is_seen_to_refuse = False

    def sign(self, content: bytes, sender: str) -> bytes:
        with _workspace() as values:
            Path(values["document"]).write_bytes(content)
            values["sender"] = as_argument(sender)
            if keys := self._keys_for("sign"):
                values |= self._party_values("sign", keys, sender, values["folder"])
            return signature_made(Path(values["document"]), self._run("sign", values))

    def encrypt(self, content: bytes, certificate: bytes) -> bytes:
        recipient = read_certificate(certificate)
        with _workspace() as values:
            Path(values["document"]).write_bytes(content)
            values |= _certificate_values(recipient, values["folder"])
            made = self._result("encrypt", values, "envelope")
        envelope = parse_envelope(made)  # A wrong command must not let a document out in clear.
        if not envelope.recipients.intersection(recipient.identities):
            raise DocumentFault(
                tr("the provider did not encrypt it for {subject}", subject=recipient.subject)
            )
        if not envelope.cipher.startswith(_GOST_ARC):
            raise DocumentFault(
                tr("the provider's cipher, {cipher}, is not GOST", cipher=envelope.cipher)
            )
        return envelope.der

    def decrypt(self, envelope: bytes) -> bytes:
        parsed, ciphers = parse_envelope(envelope), self._commands.ciphers
        if ciphers and parsed.cipher not in ciphers:
            raise DocumentFault(
                tr(
                    "the envelope's cipher, {cipher}, is not in {file}",
                    cipher=parsed.cipher,
                    file=self._file,
                )
            )
        with _workspace() as values:
            Path(values["envelope"]).write_bytes(parsed.der)
            if keys := self._keys_for("decrypt"):
                needs_key = "key" in placeholders_in(self._commands.decrypt)
                party = keys.owner_of(parsed.recipients, needs_key=needs_key)
                values["recipient"] = as_argument(party)
                values |= self._party_values("decrypt", keys, party, values["folder"])
            return self._result("decrypt", values, "document")

    def signature_fault(self, signature: bytes, content: bytes | None) -> str:
        parsed = read_signature(signature)
        signed = parsed.content if content is None else content
        if signed is None:
            return str(CHANGED)
        # One signer at a time, since a program may be content with one good signature of several.
        for signer, single in single_signatures(parsed):
            if failure := self._verify(single, signed, signer):
                return tr(
                    "{changed}, or the provider cannot verify it ({failure})",
                    changed=CHANGED,
                    failure=failure,
                )
        return ""

    def chain_fault(
        self, chain: Chain, *, moment: datetime | None = None, lists: Sequence[bytes] = ()
    ) -> str:
        return self._judge.fault(chain, moment, lists)

    def _issuing_fault(self, issued: Issued, issuer: Certificate) -> str:
        return self._verify(as_signature(issued, issuer), issued.body, issuer)

    def _verify(self, signature: bytes, content: bytes, signer: Certificate) -> str:
        """The failure of `verify`, if any. Its yes counts only once it has been seen to say no."""
        failure = self._run_verify(signature, content, signer)
        if not failure and not self._is_seen_to_refuse:
            if not self._run_verify(signature, content + b"changed", signer):
                raise ProviderError(
                    tr(
                        "{file}: `verify` accepts a changed document, so it proves nothing; it must"
                        " end with a status other than 0 when a signature does not fit",
                        file=self._file,
                    )
                )
            self._is_seen_to_refuse = True
        return failure

    def _run_verify(self, signature: bytes, content: bytes, signer: Certificate) -> str:
        with _workspace() as values:
            Path(values["document"]).write_bytes(content)
            Path(values["signature"]).write_bytes(signature)
            values |= _certificate_values(signer, values["folder"])
            return self._run("verify", values).failure

    def _keys_for(self, command: str) -> KeyFolder | None:
        """The folder of keys, if the command needs something from it."""
        needed = placeholders_in(getattr(self._commands, command)) & _FROM_KEY_FOLDER
        if needed and self._keys is None:
            raise ProviderError(
                tr(
                    "{file}: `{command}` holds {{{name}}}; give --keys",
                    file=self._file,
                    command=command,
                    name=min(needed),
                )
            )
        return self._keys if needed else None

    def _party_values(
        self, command: str, keys: KeyFolder, party: str, folder: str
    ) -> dict[str, str]:
        values = _certificate_values(keys.certificate(party), folder)
        if "key" in placeholders_in(getattr(self._commands, command)):
            values["key"] = os.fspath(keys.key_file(party).absolute())
        return values

    def _result(self, command: str, values: dict[str, str], written: str) -> bytes:
        """Runs a command, and returns the file that the placeholder `written` names."""
        if failure := self._run(command, values).failure:
            if command == "encrypt":
                raise DocumentFault(tr("it cannot be encrypted: {failure}", failure=failure))
            raise DocumentFault(tr("it cannot be decrypted: {failure}", failure=failure))
        if not Path(values[written]).is_file():
            raise DocumentFault(
                tr(
                    "the provider's `{command}` wrote no {{{written}}}",
                    command=command,
                    written=written,
                )
            )
        return Path(values[written]).read_bytes()

    def _run(self, command: str, values: dict[str, str]) -> Finished:
        if not (words := getattr(self._commands, command)):
            raise ProviderError(
                tr("{file} has no `{command}` command", file=self._file, command=command)
            )
        return run_program(words, values, self._commands.timeout)


@contextmanager
def _workspace() -> Generator[dict[str, str]]:
    """Yields a private folder and the paths in it, by their placeholders."""
    with private_folder() as folder:
        paths = {placeholder: str(folder / file) for placeholder, file in _FILE_NAMES.items()}
        yield {"folder": str(folder), **paths}


def _certificate_values(certificate: Certificate, folder: str) -> dict[str, str]:
    file = Path(folder, "certificate.cer")
    file.write_bytes(certificate.der)
    thumbprint = hashlib.sha1(certificate.der, usedforsecurity=False).hexdigest()
    return {"certificate": str(file), "thumbprint": thumbprint}
