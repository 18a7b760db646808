"""The rows of an XML registry as columns of texts.

A tree takes ten times its file's size. So the rows of a long file are taken out as it is parsed.
"""

from array import array
from collections.abc import Collection, Sequence
from typing import NamedTuple

from lxml import etree

from ...forms import xml_shape
from ...inputs.files.limits import MAX_ROWS, MEGABYTE
from .elements import Element

LONG_FILE_BYTES = 16 * MEGABYTE
SAMPLED_ROWS = 20
_PIECE_BYTES = MEGABYTE
MOST_ATTRIBUTES = 100
# Past line 65,535, libxml2 tells an element's line from the next few nodes.
_HELD_BACK = 8


class Rows(NamedTuple):
    lines: Sequence[int]
    texts: dict[str, Sequence[str]]
    """By attribute. A row that lacks one has an empty text."""


def read_rows(rows: Sequence[Element], names: Collection[str]) -> Rows:
    """Hot path: rows nearly always have the first one's attributes, which are taken at once."""
    usual = [name for name in rows[0].attrib if name in names] if rows else []
    records = [
        row.values() if row.keys() == usual else [row.get(name, "") for name in usual]
        for row in rows
    ]
    columns: dict[str, Sequence[str]] = dict(zip(usual, zip(*records, strict=True), strict=True))
    return Rows(
        lines=array("Q", [row.sourceline or 0 for row in rows]),
        texts={name: columns.get(name) or [row.get(name, "") for row in rows] for name in names},
    )


def parse_long_registry(data: bytes) -> tuple[Element, Rows] | None:
    """The root with only its first and last rows left in it, and all the rows.

    None if the file is short, or anything but a well-formed registry: then it is parsed whole.
    """
    if len(data) < LONG_FILE_BYTES:
        return None
    parser = etree.XMLPullParser(
        events=("start",),
        tag=xml_shape.ROOT,
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
    )
    root: Element | None = None
    lines = array("Q")
    texts: dict[str, list[str]] = {}

    def take(children: Sequence[Element]) -> bool:
        """Adds these rows, unless they are not what a registry has."""
        names = {*texts, *(name for child in children for name in child.attrib)}
        are_rows = all(child.tag == xml_shape.ROW and not len(child) for child in children)
        if not are_rows or len(names) > MOST_ATTRIBUTES or parser.feed_error_log:
            return False
        rows = read_rows(children, names)
        for name, column in rows.texts.items():
            if name not in texts:
                texts[name] = [""] * len(lines)
            texts[name] += map(dict[str, str]().setdefault, column, column)  # Repeats are shared.
        lines.extend(rows.lines)
        return len(lines) <= MAX_ROWS

    kept = 0  # The rows that have been taken and are still in the tree.
    try:
        for start in range(0, len(data), _PIECE_BYTES):
            parser.feed(data[start : start + _PIECE_BYTES])
            for _, element in parser.read_events():
                root = element.getroottree().getroot()
            if root is None or root.tag != xml_shape.ROOT or root.getroottree().docinfo.doctype:
                return None
            end = max(kept, len(root) - _HELD_BACK)
            if not take(root[kept:end]):
                return None
            kept = min(end, SAMPLED_ROWS)
            del root[kept:end]
        root = parser.close()
    except etree.XMLSyntaxError:
        return None
    return (root, Rows(lines, dict(texts))) if take(root[kept:]) else None
