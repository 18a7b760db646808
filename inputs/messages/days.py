"""Choosing what counts when messages of макет 80020 give a point's day more than once."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from ...language import tr
from ..report import Report
from ..tables.hours import named
from .parsing import Message, Reading, Series

_TIMESTAMP_DIGITS = len("20240302080000")


class Sent(NamedTuple):
    message: Message
    series: Series


class Choice(NamedTuple):
    standing: Sequence[Series]
    """The series that no later message replaces, equal copies included."""
    readings: Sequence[Reading]
    """The readings of those series, each once."""
    replaced: dict[Message, Message]
    """Each message that lost some points, with the one that took them."""


def choose_series(messages: Iterable[Message], report: Report) -> Choice:
    """The series that count, and the messages that were replaced.

    Of one sender's messages the highest number counts; what still stands twice must agree.
    """
    by_day: defaultdict[tuple[str, date], list[Sent]] = defaultdict(list)
    for message in sorted(messages, key=_order):
        for series in message.series:
            by_day[series.point, message.day].append(Sent(message, series))
    standing: list[Series] = []
    readings: list[Reading] = []
    replaced: dict[Message, Message] = {}
    for rivals in by_day.values():
        # The rivals come in order of number, so each sender's last one stays.
        latest = {m.sender: m for m, _ in rivals if m.number is not None}
        kept: list[Sent] = []
        for sent in rivals:
            message = sent.message
            if message.number is not None and message.number != latest[message.sender].number:
                replaced[message] = latest[message.sender]
            else:
                kept.append(sent)
        standing += [sent.series for sent in kept]
        readings += _each_once(kept, report)
    for series in standing:
        report.faults += series.faults
        if not series.is_commercial:
            remark = tr("{point} has values that are not marked as commercial", point=series.point)
            report.warn(series.place, remark, kind="maket-status")
    for earlier in sorted(replaced, key=_order):
        _tell_replaced(earlier, replaced[earlier], report)
    return Choice(standing=standing, readings=readings, replaced=replaced)


def _order(message: Message) -> tuple[date, str, int, str]:
    return message.day, message.sender, message.number or 0, message.place.file


def _each_once(rivals: Sequence[Sent], report: Report) -> Iterator[Reading]:
    """The readings of one point's day, without the series that copy another."""
    taken: list[Sent] = []
    for sent in rivals:
        series = sent.series
        if series.faults:
            continue
        first = next((t for t in taken if _covered(t.series) & _covered(series)), None)
        if first is None:
            taken.append(sent)
            yield from series.readings
        elif _values(first.series) == _values(series):
            remark = tr(
                "{point} is given again with the same values, and counts once", point=series.point
            )
            report.note(series.place, remark, kind="maket-copy")
        else:
            _refuse_conflict(first, sent, report)


def _covered(series: Series) -> set[int]:
    return {r.slot + step for r in series.readings for step in range(r.half_hours)}


def _values(series: Series) -> list[tuple[int, int, Decimal]]:
    return sorted((r.slot, r.half_hours, r.volume) for r in series.readings)


def _refuse_conflict(first: Sent, second: Sent, report: Report) -> None:
    values, others = _values(first.series), _values(second.series)
    differing = set(values) ^ set(others) or values  # Or they differ only by a repeated period.
    at = min(differing)[0]
    if first.message is second.message:
        cause = tr("one message gives the point twice")
    elif first.message.sender != second.message.sender:
        cause = tr("the senders differ, so neither replaces the other")
    elif first.message.number == second.message.number is not None:
        cause = tr("both messages have the number {number}", number=first.message.number)
    else:
        cause = tr("without whole numbers the later message cannot be told")
    report.fault(
        next((r.place for r in second.series.readings if r.slot == at), second.series.place),
        tr(
            "{point} repeats {time} with other values, first at {first}; {cause}. Keep"
            " the right one",
            point=second.series.point,
            time=named(at),
            first=first.series.place,
            cause=cause,
        ),
    )


def _tell_replaced(earlier: Message, later: Message, report: Report) -> None:
    points = {series.point for series in earlier.series}
    shared = points & {series.point for series in later.series}
    if shared == points:
        told = tr(
            "message {number} for {day} is replaced by message {later} ({place})",
            number=earlier.number,
            day=earlier.day,
            later=later.number,
            place=later.place,
        )
    else:
        told = tr(
            "message {number} for {day} is replaced at {shared} of its {points} points by"
            " message {later} ({place})",
            number=earlier.number,
            day=earlier.day,
            shared=len(shared),
            points=len(points),
            later=later.number,
            place=later.place,
        )
    stamps = (earlier.timestamp, later.timestamp)
    if all(len(s) == _TIMESTAMP_DIGITS and s.isdigit() for s in stamps) and stamps[0] > stamps[1]:
        remark = tr(
            "{told}, though that has an earlier timestamp; remove it if it is the older", told=told
        )
        report.warn(earlier.place, remark, kind="maket-replaced-by-older")
    else:
        report.note(earlier.place, told, kind="maket-replaced")
