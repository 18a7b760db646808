"""The names that signing programs give to a document's signature."""

from collections.abc import Iterable
from pathlib import PurePosixPath

SIGNATURE_ENDINGS = (".sig", ".sgn", ".p7s", ".sign", ".signature", ".pkcs7")
"""In lower case, ours first. A file may have them in either case."""


def is_signature_name(name: str) -> bool:
    return name.lower().endswith(SIGNATURE_ENDINGS)


def without_signature_ending(name: str) -> str:
    """`a.xls` for `a.xls.SGN`. A name with no such ending is returned as it is."""
    return name.rpartition(".")[0] if is_signature_name(name) else name


def signature_names(document: str) -> list[str]:
    """The names that a document's signature may have, the likeliest first.

    For `a.xls` they are `a.xls.sig`, `a.xls.SIG`, `a.xls.sgn` and so on, then `a.sig` and so on.
    """
    stem = document.removesuffix(PurePosixPath(document).suffix)
    return [
        start + spelled
        for start in dict.fromkeys([document, stem])
        for ending in SIGNATURE_ENDINGS
        for spelled in (ending, ending.upper())
        if start + spelled != document
    ]


def signatures_among(document: str, names: Iterable[str]) -> list[str]:
    """Those of `names` that may be the document's signature, in any case, the likeliest first."""
    wanted = list(dict.fromkeys(name.casefold() for name in signature_names(document)))
    found = [name for name in names if name != document and name.casefold() in wanted]
    return sorted(found, key=lambda name: wanted.index(name.casefold()))
