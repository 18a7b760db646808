"""Telling a document's form, variant and edition from its title and header."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from ...calc.period import Period
from ...forms.form import Edition, Variant
from ...forms.layout import Layout, Role
from ...inputs.tables.dates import read_period
from .wording import key, likeness, literal, match

HEAD_ROWS = 40
_LONGEST_TITLE = 4  # In cells or paragraphs.
_PERIOD = re.compile(r"[а-я]{3,8}\s+\d{4}|(?<=\d\d\.)\d\d\.\d{4}", re.IGNORECASE)


class Candidate(NamedTuple):
    edition: Edition
    variant: Variant

    @property
    def layout(self) -> Layout:
        return self.variant.layout


class Guess(NamedTuple):
    candidate: Candidate
    title: float
    captions: float
    score: float

    @property
    def is_convincing(self) -> bool:
        """A reworded title still counts if the header is there, and the other way round."""
        return self.title >= 0.9 or self.captions >= 0.85 or self.title + self.captions >= 1.2


def identify(texts: Sequence[str], candidates: Sequence[Candidate], as_xml: bool = False) -> Guess:
    """`texts` are the head's cells; for XML, the title and then the names of attributes."""
    keys = [key(text) for text in texts]
    whole, edges = "".join(keys), {0, *accumulate(map(len, keys))}
    present = set(keys)

    def has_title(layout: Layout) -> bool:
        if "{" in layout.title:
            opening = key(layout.title.partition("{")[0])
            return opening in whole and any(match(layout.title, text) for text in texts)
        start = whole.find(key(layout.title))
        return start in edges and start + len(key(layout.title)) in edges

    titled = [candidate for candidate in candidates if has_title(candidate.layout)]
    windows = [] if titled else _windows(texts)
    period = _period_in(texts)

    def has_line(template: str) -> bool:
        return any(match(template, text) for text in texts)

    def guess(candidate: Candidate) -> Guess:
        layout = candidate.layout
        title = max(
            (likeness(literal(layout.title), text) for text in windows), default=len(titled) > 0
        )
        captions = max(len(wanted & present) / len(wanted) for wanted in _captions(layout, as_xml))
        labels = [key(text.template) for text in layout.texts if text.role is Role.LABEL]
        extra = len(present & _captions_of_siblings(layout, titled, as_xml))
        rivals = titled or [each for each in candidates if each.layout.form == layout.form]
        score = (
            title + captions - 0.05 * extra
            + 0.2 * any(label in present for label in labels)
            + 0.05 * any(has_line(mark) for mark in _lines_of_its_own(layout, rivals))
            + 0.02 * (period is not None and candidate.edition.covers(period.first_day))
        )  # fmt: skip
        return Guess(candidate, title, captions, score)

    return max(map(guess, titled or candidates), key=lambda each: each.score)


def _windows(texts: Sequence[str]) -> list[str]:
    head = texts[:HEAD_ROWS]
    spans = ((start, size) for start in range(len(head)) for size in range(1, _LONGEST_TITLE + 1))
    return [" ".join(head[start : start + size]) for start, size in spans]


@cache
def _captions(layout: Layout, as_xml: bool) -> list[frozenset[str]]:
    """For each table, the texts that mark it."""
    found = [
        [column.xml for column in table.xml_columns if column.field not in layout.optional]
        if as_xml
        else [column.caption for column in table.columns if column.caption]
        or [
            cell.text for line in table.total for cell in line if cell.text and "{" not in cell.text
        ]
        for table in layout.tables
    ]
    texts = [text.template for text in layout.texts if "{" not in text.template]
    if not any(table.header for table in layout.tables):  # A letter is known by its wording.
        found.append(texts)
    return [frozenset(map(key, each)) for each in found if each] or [frozenset("-")]


def _captions_of_siblings(layout: Layout, titled: Sequence[Candidate], as_xml: bool) -> set[str]:
    """Editions may share a title, and one's columns may be among the other's."""
    theirs = [wanted for other in titled for wanted in _captions(other.layout, as_xml)]
    return set[str]().union(*theirs).difference(*_captions(layout, as_xml))


def _lines_of_its_own(layout: Layout, rivals: Sequence[Candidate]) -> set[str]:
    """Editions may differ in no more than a line of text or of totals."""

    def lines(each: Layout) -> set[str]:
        totals = [cell.text for table in each.tables for line in table.total for cell in line]
        templates = (*totals, *(text.template for text in each.texts))
        return {template for template in templates if any(map(str.isalpha, literal(template)))}

    others = [lines(other.layout) for other in rivals if other.layout is not layout]
    return lines(layout).difference(*others) if others else set()


def _period_in(texts: Sequence[str]) -> Period | None:
    for text in texts[:HEAD_ROWS]:
        for found in _PERIOD.findall(text) if "период" in text.lower() else ():
            try:
                return read_period(found)
            except ValueError:
                continue
    return None
