"""An XSD that judges documents: lxml where it can, and xmlschema for XSD 1.1 and for advice."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote, urlsplit

from lxml import etree

from ..language import joined, tr
from .retelling import quoting_library
from .validation import Element, compile_schema, safe_parser
from .wording import advice, without_internals

_XSD = "{http://www.w3.org/2001/XMLSchema}"
_REFERENCES = tuple(_XSD + tag for tag in ("include", "import", "redefine", "override"))
# lxml ignores these attributes, by which a schema has parts for XSD 1.1 alone.
_VERSIONED = "//@*[namespace-uri() = 'http://www.w3.org/2007/XMLSchema-versioning']"
_MOST_ADVISED = 100
# The codes of XPath for a value that cannot be cast, and for operands of the wrong types.
_MISTYPED = re.compile(r"\[err:(?:FORG000[16]|XPTY0004|FOCA0002)\]")


class UnusableSchemaError(Exception):
    """An XSD is broken, or asks for what is never loaded."""


class Breach(NamedTuple):
    line: int
    message: str
    advice: str
    """What should have stood there, if that can be told."""


class Schema:
    """An XSD, as text or as a file. Without `fast`, xmlschema gives the verdict."""

    def __init__(self, source: bytes | Path, fast: etree.XMLSchema | None) -> None:
        self._source, self.fast = source, fast

    @classmethod
    def of_text(cls, xsd: bytes) -> Schema:
        """One of our own schemas, which refer to no other."""
        return cls(xsd, compile_schema(xsd))

    @classmethod
    def of_file(cls, file: Path) -> Schema:
        """A user's XSD 1.0 or 1.1. Raises UnusableSchemaError."""
        try:
            trees, remote = _parts(file)
        except (OSError, ValueError, etree.XMLSyntaxError) as error:
            raise UnusableSchemaError(quoting_library(str(error))) from None
        # lxml would try to fetch a remote part, whatever its parser was told.
        suits_lxml = not remote and not any(tree.xpath(_VERSIONED) for tree in trees)
        schema = cls(file, _compiled(trees[0]) if suits_lxml else None)
        if schema.fast is None and isinstance(schema._full, str):
            causes = [quoting_library(schema._full)]
            if remote:
                causes.append(
                    tr("{address} is never fetched, so refer to a copy on disk", address=remote[0])
                )
            raise UnusableSchemaError(joined("; ", causes))
        return schema

    def breaches(self, root: Element) -> Iterator[Breach]:
        """Yields every place at which the tree breaks the schema."""
        if self.fast is None:
            yield from self._breaches_by_xmlschema(root)
        elif not self.fast.validate(root):
            for index, error in enumerate(self.fast.error_log):
                element = _element_at(root, error.path) if index < _MOST_ADVISED else None
                yield Breach(error.line, error.message, self._advice(element, error.message))

    def _breaches_by_xmlschema(self, root: Element) -> Iterator[Breach]:
        errors = list(self._full.iter_errors(root))
        holding_faults = {
            each
            for error in errors
            if error.elem is not None and not _assertion_of(error.validator)
            for each in (error.elem, *error.elem.iterancestors())
        }
        for error in errors:
            message, element = error.reason or error.message, error.elem
            if test := _assertion_of(error.validator):
                should = tr("this should hold: {test}", test=test)
                if _MISTYPED.search(message):
                    if element in holding_faults:
                        continue  # The value has a breach of its own.
                    message = tr("a value is not of its type")
            else:
                should = self._advice(element, message)
            child = getattr(error, "invalid_child", None)
            line = error.sourceline if child is None else child.sourceline
            yield Breach(line or 0, without_internals(message), should)

    def _advice(self, element: Element | None, message: str) -> str:
        is_about_key = "identity-constraint" in message or "key-sequence" in message
        if element is None or is_about_key or isinstance(self._full, str):
            return ""
        return advice(self._full, element, message)

    @cached_property
    def _full(self) -> Any:
        """The schema as xmlschema builds it, or else the reason why it cannot."""
        import xmlschema  # Slow to import, and sound documents do not need it.

        source = io.BytesIO(self._source) if isinstance(self._source, bytes) else str(self._source)
        try:
            with warnings.catch_warnings():
                # A part that was not loaded matters only if it is used, and that is an error.
                warnings.simplefilter("ignore")
                return xmlschema.XMLSchema11(source, allow="local", defuse="always")
        except (xmlschema.XMLSchemaException, OSError, SyntaxError, ValueError) as error:
            return str(getattr(error, "message", error)).strip()


def _assertion_of(validator: Any) -> str:
    """The test of an `assert` or an `assertion`; nothing for other parts of a schema."""
    declaration = getattr(validator, "elem", None)
    return "" if declaration is None else declaration.get("test", "")


def _compiled(tree: etree.ElementTree) -> etree.XMLSchema | None:
    try:
        return etree.XMLSchema(tree)
    except etree.XMLSchemaParseError:
        return None  # It may be XSD 1.1.


def _element_at(root: Element, path: str | None) -> Element | None:
    prefixes = {prefix: uri for prefix, uri in root.nsmap.items() if prefix}
    try:
        found: list[object] = root.xpath(path, namespaces=prefixes) if path else []
    except etree.XPathError:  # Its prefix is declared further down.
        return None
    return next((each for each in found if isinstance(each, Element)), None)


def _parts(file: Path) -> tuple[list[etree.ElementTree], list[str]]:
    """The schema and the files on disk that it draws in; and the remote addresses that it names."""
    trees: dict[Path, etree.ElementTree] = {}
    remote: list[str] = []
    waiting = [file.absolute()]
    while waiting:
        part = waiting.pop()
        if part.resolve() in trees:
            continue
        tree = trees[part.resolve()] = _parsed(part)
        for reference in tree.iter(*_REFERENCES):
            location = reference.get("schemaLocation", "").strip()
            path = _local_path(location)
            if path is None:
                remote.append(location)
            elif (part.parent / path).is_file():
                waiting.append(part.parent / path)
            elif reference.tag != _XSD + "import":  # Else sound documents would take the blame.
                raise UnusableSchemaError(
                    tr(
                        "{file} includes {location}, which is not there",
                        file=part.name,
                        location=location,
                    )
                )
    return list(trees.values()), remote


def _parsed(file: Path) -> etree.ElementTree:
    """One file of a schema. Entities are refused, since lxml expands those of included files."""
    tree = etree.parse(io.BytesIO(file.read_bytes()), safe_parser(), base_url=str(file))
    declarations = tree.docinfo.internalDTD
    if declarations is not None and declarations.entities():
        raise UnusableSchemaError(
            tr("{file} declares entities, which are never expanded", file=file.name)
        )
    if tree.getroot().tag != _XSD + "schema":
        raise UnusableSchemaError(tr("{file} is XML, but not a schema", file=file.name))
    if tree.xpath("//@xml:base"):
        raise UnusableSchemaError(
            tr("{file} has xml:base; name its parts by their paths", file=file.name)
        )
    return tree


def _local_path(location: str) -> str | None:
    """The path that a schemaLocation names, or None if it is a remote address."""
    from urllib.request import url2pathname  # Slow to import.

    address = urlsplit(unquote(location).replace("\\", "/"))
    if len(address.scheme) == 1:  # A drive's letter.
        return unquote(location)
    if address.scheme not in ("", "file"):
        return None
    if address.netloc not in ("", "localhost") or address.path.startswith("//"):
        raise UnusableSchemaError(
            tr("{location} is on another computer; refer to a copy on disk", location=location)
        )
    return url2pathname(urlsplit(location).path)
