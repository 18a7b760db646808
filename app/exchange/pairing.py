"""Giving each signature in a letter to the file that it signs."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import PurePosixPath

from ...edo.crypto.signature_files import without_signature_ending
from ...language import tr
from .unwrapping import Contents, Fault, ReceivedFile

MOST_TRIED = 30  # How many files a signature is tried on, where names do not tell.

Fits = Callable[[bytes, bytes], bool]
"""Whether a signature, the second argument, was made for the content."""


def pair(contents: Contents, fits: Fits) -> tuple[list[ReceivedFile], list[Fault]]:
    """The letter's documents, each once and with its signatures, and the faults of the rest."""
    documents, faults = _distinct(contents.documents), list(contents.faults)
    files = list(dict.fromkeys(each for file in documents for each in (file, *file.containers)))
    names = _Names(files)
    strays: list[ReceivedFile] = []
    for signature in contents.detached_signatures:
        named = names.matching(without_signature_ending(signature.name), signature.folders)
        if not named:
            strays.append(signature)
            continue
        fitting = _first_fitting(named, signature, fits) if len(named) > 1 else None
        (fitting or named[0]).signatures.append(signature.content)
    unopened = {PurePosixPath(fault.path).stem for fault in faults}
    for signature in strays:
        unsigned_first = sorted(files, key=lambda file: bool(file.signatures))
        if signed := _first_fitting(unsigned_first, signature, fits):
            signed.signatures.append(signature.content)
        elif without_signature_ending(signature.name) not in unopened:
            faults.append(Fault(signature.path, tr("it is the signature of no document attached")))
    documents = _without_carried_copies(documents)
    return _without_namesakes([d for d in documents if d.signatures or not d.is_decoration], faults)


class _Names:
    """Finds the files that a signature's name may point to."""

    def __init__(self, files: Iterable[ReceivedFile]) -> None:
        self._files: dict[str, list[ReceivedFile]] = defaultdict(list)
        for file in files:
            for key in {file.name.casefold(), PurePosixPath(file.name).stem.casefold()}:
                self._files[key].append(file)

    def matching(self, name: str, folders: tuple[str, ...]) -> list[ReceivedFile]:
        """The files with this name or stem: first those in the folder, and by the whole name."""
        return sorted(
            self._files.get(name.casefold(), ()),
            key=lambda file: (file.folders != folders, file.name.casefold() != name.casefold()),
        )


def _first_fitting(
    files: list[ReceivedFile], signature: ReceivedFile, fits: Fits
) -> ReceivedFile | None:
    return next((f for f in files[:MOST_TRIED] if fits(f.content, signature.content)), None)


def _distinct(documents: list[ReceivedFile]) -> list[ReceivedFile]:
    """The documents, of which one that came twice in one place has the signatures of both."""
    first: dict[tuple[str, bytes], ReceivedFile] = {}
    for document in documents:
        kept = first.setdefault((document.path, document.content), document)
        if kept is not document:
            kept.signatures += document.signatures
            if any(container.signatures for container in document.containers):
                kept.container = document.container
    return list(first.values())


def _without_carried_copies(documents: list[ReceivedFile]) -> list[ReceivedFile]:
    """The documents, less those inside the signature of an otherwise unsigned file beside it.

    That file gets the signature, which then fails if it carries other bytes.
    """
    bare = _Names(each for each in documents if not each.signatures and not each.is_decoration)
    kept: list[ReceivedFile] = []
    for document in documents:
        is_carried = document.container and document.container.content in document.signatures
        named = bare.matching(document.name, document.folders) if is_carried else []
        if named and named[0].folders == document.folders:
            named[0].signatures += document.signatures
        else:
            kept.append(document)
    return kept


def _without_namesakes(
    documents: list[ReceivedFile], faults: list[Fault]
) -> tuple[list[ReceivedFile], list[Fault]]:
    """Refuses different documents of one name in one place: nothing tells which is meant."""
    by_path: dict[str, list[ReceivedFile]] = defaultdict(list)
    for document in documents:
        by_path[document.path].append(document)
    clashes = [
        Fault(path, tr("the letter has two attachments called {name}", name=same[0].name))
        for path, same in by_path.items()
        if len(same) > 1
    ]
    return [same[0] for same in by_path.values() if len(same) == 1], faults + clashes
