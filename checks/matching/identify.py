"""Telling a document's form, variant and edition from its title and header."""

import re
from collections.abc import Sequence
from functools import cache, cached_property, lru_cache
from itertools import accumulate, groupby, islice
from typing import NamedTuple

from ...calc.period import Period
from ...forms.form import Edition, Variant
from ...forms.layout import Layout, Role, Table
from ...inputs.tables.dates import read_period
from ..readers.grids import Grid, Row
from .wording import key, likeness, literal, match, opening

# A form is identified by a file's first rows and its last ones, up to this width.
HEAD_ROWS, _TAIL_ROWS, _WIDEST_ROW = 40, 2, 60
_MOST_CELLS_OF_WORDING = 5
_LONGEST_TITLE = 4  # In cells or paragraphs.
_START = 24  # Letters by which a title is looked up.
_PERIOD = re.compile(r"[а-я]{3,8}\s+\d{4}|(?<=\d\d\.)\d\d\.\d{4}", re.IGNORECASE)

# The title and the captions each add up to 1 to a candidate's score. These settle close calls.
_PENALTY_FOR_RIVAL_CAPTION = 0.05
_BONUS_FOR_APPENDIX_LABEL = 0.2
_BONUS_FOR_DISTINCTIVE_LINE = 0.05
_BONUS_FOR_EDITION_IN_FORCE = 0.02


class Candidate(NamedTuple):
    """A variant of an edition of a form, which a file may turn out to be."""

    edition: Edition
    variant: Variant

    @property
    def layout(self) -> Layout:
        return self.variant.layout


class Candidates(tuple[Candidate, ...]):
    """Candidates with an index of their titles. Keep it to identify many files."""

    @cached_property
    def numbers_by_title(self) -> dict[str, dict[str, list[int]]]:
        """The candidates' numbers by title, and the titles by how their keys begin.

        Hot path: only titles that begin as some cell does are looked for. Those that are too
        short for that stand under an empty text.
        """
        by_start: dict[str, dict[str, list[int]]] = {}
        for number, candidate in enumerate(self):
            title = candidate.layout.title
            start = opening(title)[:_START] if len(opening(title)) >= _START else ""
            by_start.setdefault(start, {}).setdefault(title, []).append(number)
        return by_start


class Guess(NamedTuple):
    """How well a file fits a candidate."""

    candidate: Candidate
    title: float
    """The likeness of the titles, from 0 to 1."""
    captions: float
    """The share of the candidate's captions that the file has."""
    score: float

    @property
    def is_convincing(self) -> bool:
        """Whether the title or the captions fit closely, or both fit fairly well."""
        return self.title >= 0.9 or self.captions >= 0.85 or self.title + self.captions >= 1.2

    @property
    def is_worth_naming(self) -> bool:
        """Whether it fits better than a chance word or two would make it."""
        return self.title + self.captions >= 0.3


def grid_texts(grid: Grid) -> list[str]:
    """The texts that identify a spreadsheet or a Word file.

    Hot path: of records that follow one another only the first two are taken: they have no wording.
    """
    rows = [*grid.rows[:HEAD_ROWS], *grid.rows[HEAD_ROWS:][-_TAIL_ROWS:]]
    worded = [
        row
        for are_records, run in groupby(rows, _is_record)
        for row in (islice(run, 2) if are_records else run)
    ]
    return [cell for row in worded for cell in row[:_WIDEST_ROW] if isinstance(cell, str) and cell]


def _is_record(row: Row) -> bool:
    """Whether the row begins with a number, and has more cells than a numbered line of wording."""
    return len(row) - row.count("") > _MOST_CELLS_OF_WORDING and type(row[0]) is float


def identify(texts: Sequence[str], candidates: Sequence[Candidate], as_xml: bool = False) -> Guess:
    """The candidate that fits a file best.

    `texts` are the file's first cells; for XML, the title and then the names of attributes.
    """
    keys = list(map(key, texts))
    present = set(keys)
    joined = "".join(keys)
    cell_edges = {0, *accumulate(map(len, keys))}  # Positions in `joined`.

    def has_line(template: str) -> bool:
        start = opening(template)
        return start in joined and any(
            match(template, text)
            for text, its_key in zip(texts, keys, strict=True)
            if its_key.startswith(start)
        )

    def has_title(template: str) -> bool:
        if "{" in template:
            return has_line(template)
        title = opening(template)
        start = joined.find(title)
        return start in cell_edges and start + len(title) in cell_edges

    indexed = candidates if isinstance(candidates, Candidates) else Candidates(candidates)
    by_start = indexed.numbers_by_title
    starts = {joined[edge : edge + _START] for edge in cell_edges}
    numbers = [
        number
        for start in by_start.keys() & {"", *starts}
        for title, its_numbers in by_start[start].items()
        if has_title(title)
        for number in its_numbers
    ]
    titled = [candidates[number] for number in sorted(numbers)]
    titled_layouts = tuple(candidate.layout for candidate in titled)
    possible_titles = [] if titled else _possible_titles(texts)
    period = _period_in(texts)

    def title_likeness(layout: Layout) -> float:
        if titled:
            return 1.0
        wording = literal(layout.title)
        return max((likeness(wording, text) for text in possible_titles), default=0.0)

    def guess(candidate: Candidate) -> Guess:
        layout = candidate.layout
        title = title_likeness(layout)
        captions = max(len(wanted & present) / len(wanted) for wanted in _captions(layout, as_xml))
        rival_captions = present & _captions_only_of_rivals(layout, titled_layouts, as_xml)
        score = title + captions - _PENALTY_FOR_RIVAL_CAPTION * len(rival_captions)
        if not present.isdisjoint(_appendix_labels(layout)):
            score += _BONUS_FOR_APPENDIX_LABEL
        rivals = titled_layouts or tuple(
            each.layout for each in candidates if each.layout.form == layout.form
        )
        if any(map(has_line, _distinctive_lines(layout, rivals))):
            score += _BONUS_FOR_DISTINCTIVE_LINE
        if period is not None and candidate.edition.covers(period.first_day):
            score += _BONUS_FOR_EDITION_IN_FORCE
        return Guess(candidate=candidate, title=title, captions=captions, score=score)

    return max(map(guess, titled or candidates), key=lambda each: each.score)


@cache
def _appendix_labels(layout: Layout) -> set[str]:
    return {key(text.template) for text in layout.texts if text.role is Role.LABEL}


def _possible_titles(texts: Sequence[str]) -> list[str]:
    """Each of the first texts, alone and joined with the next few."""
    head = texts[:HEAD_ROWS]
    return [
        " ".join(head[start : start + size])
        for start in range(len(head))
        for size in range(1, _LONGEST_TITLE + 1)
    ]


@cache
def _captions(layout: Layout, as_xml: bool) -> list[frozenset[str]]:
    """For each table, the keys of the texts that identify it. No set is empty."""
    groups = [_identifying_texts(table, layout, as_xml) for table in layout.tables]
    if not any(table.header for table in layout.tables):  # A letter is known by its wording.
        groups.append([text.template for text in layout.texts if "{" not in text.template])
    return [frozenset(map(key, texts)) for texts in groups if texts] or [frozenset({"-"})]


def _identifying_texts(table: Table, layout: Layout, as_xml: bool) -> list[str]:
    """A table's required attributes in XML; else its captions, or the labels of its totals."""
    if as_xml:
        return [column.xml for column in table.xml_columns if column.field not in layout.optional]
    if captions := [column.caption for column in table.columns if column.caption]:
        return captions
    return [
        cell.text for line in table.total for cell in line if cell.text and "{" not in cell.text
    ]


@lru_cache(maxsize=2**10)
def _captions_only_of_rivals(layout: Layout, rivals: tuple[Layout, ...], as_xml: bool) -> set[str]:
    """The captions that rivals have and this layout lacks.

    Editions may share a title, and all of one's columns may be among the other's.
    """
    theirs = [wanted for rival in rivals for wanted in _captions(rival, as_xml)]
    return set[str]().union(*theirs).difference(*_captions(layout, as_xml))


@lru_cache(maxsize=2**10)
def _distinctive_lines(layout: Layout, rivals: tuple[Layout, ...]) -> set[str]:
    """The lines of text or of totals that no rival has. Editions may differ in nothing else."""
    theirs = [_worded_lines(rival) for rival in rivals if rival is not layout]
    return _worded_lines(layout).difference(*theirs) if theirs else set()


@cache
def _worded_lines(layout: Layout) -> set[str]:
    totals = [cell.text for table in layout.tables for line in table.total for cell in line]
    templates = (*totals, *(text.template for text in layout.texts))
    return {template for template in templates if any(map(str.isalpha, literal(template)))}


def _period_in(texts: Sequence[str]) -> Period | None:
    """The first month that is named in a text with the word «период»."""
    for text in texts[:HEAD_ROWS]:
        if period := _period_named_in(text):
            return period
    return None


@lru_cache(maxsize=2**10)
def _period_named_in(text: str) -> Period | None:
    if "период" in text.lower():
        for found in _PERIOD.findall(text):
            try:
                return read_period(found)
            except ValueError:
                continue
    return None
