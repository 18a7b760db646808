"""What the usual failures of other programs mean, for a user who cannot read their words.

In English a program's words stand alone. In Russian they follow their meaning, as a detail.
"""

import re
from collections.abc import Mapping

from ..language import Text, text_of, tr_constant

Meanings = Mapping[str, Text]
"""By a pattern of the program's words, in which case does not count. The first that fits is it."""

# Of OpenSSL's verification, and Windows' codes, which a provider prints.
OF_CERTIFICATES: Meanings = {  # Not a message: the keys.
    "certificate has expired|0x800B0101": tr_constant("a certificate has expired"),
    "certificate is not yet valid": tr_constant("a certificate is not in date yet"),
    "certificate revoked|0x80092010|0x800B010C": tr_constant("certificate revoked"),
    "unable to get (local )?issuer|unable to verify the first|self.signed|0x800B010[9A]": (
        tr_constant("its issuer is not among the trusted authorities")
    ),
    "certificate signature failure": tr_constant("its issuer's signature on it is wrong"),
    "invalid CA certificate|does not include certificate signing": (
        tr_constant("its issuer may not issue certificates")
    ),
    "path length constraint": tr_constant("the chain is longer than an authority allows"),
    "unhandled critical": tr_constant("it has an extension that cannot be judged"),
    "unable to get certificate CRL": tr_constant("there is no list from its issuer"),
    "CRL has expired": tr_constant("the list is out of date"),
    "CRL is not yet valid": tr_constant("the list is not in force yet"),
    "CRL signature failure|does not include CRL signing": (
        tr_constant("the signature on the list is not confirmed")
    ),
    "(hostname|IP address) mismatch": tr_constant("it was issued for another server"),
}

OF_PROVIDERS: Meanings = {  # Not a message: the keys.
    "bad decrypt|wrong password|bad password|empty password|0x8010006B": (
        tr_constant("the passphrase or PIN is wrong, or is not given")
    ),
    "0x8010006C": tr_constant("the key is locked after too many wrong PINs"),
    "0x8010006E": tr_constant("the entry of the PIN was cancelled"),
    "0x80090016|0x8009000D|0x8010000C|0x80100069": (
        tr_constant("the private key is not found; insert its token")
    ),
    "0x80092004": tr_constant("the certificate is not in the store"),
    "key values mismatch|private key does not match": (
        tr_constant("the key does not belong to the certificate")
    ),
    "could not (read|find) .*key": tr_constant("the key cannot be read; check its passphrase"),
    "invalid engine": tr_constant("OpenSSL cannot load the engine"),
    **OF_CERTIFICATES,
    "verification failure|0x80090006": tr_constant("the signature does not fit the document"),
}

OF_SQLITE: Meanings = {  # Not a message: the keys.
    "not a database": tr_constant("the file is not an archive, or is damaged"),
    "malformed|no such (table|column)": tr_constant("the archive's file is damaged"),
    "is locked": tr_constant("another program is using the archive"),
    "readonly": tr_constant("the archive may only be read"),
    "disk is full": tr_constant("there is no room on the archive's disk"),
    "unable to open": tr_constant("its file cannot be opened; check the path and your rights"),
    "disk I/O": tr_constant("the archive's disk has failed"),
}


def meaning_of(words: str, meanings: Meanings) -> Text | None:
    fitting = (each for each in meanings if re.search(each, words, re.IGNORECASE))
    return next((meanings[pattern] for pattern in fitting), None)


def with_meaning(words: object, meaning: Text | None) -> Text:
    """A program's words or an exception, led in Russian by their meaning if that is known."""
    said = text_of(words)
    return Text(said.english, f"{meaning.russian} ({said.russian})") if meaning else said


def explained(words: object, meanings: Meanings) -> Text:
    return with_meaning(words, meaning_of(text_of(words).english, meanings))
