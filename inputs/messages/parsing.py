"""Messages of макет 80020, loose or in archives. A message is one sender's one day."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, NamedTuple

from ...calc.errors import Fault, Place
from ...language import tr
from ..files.archives import EmptyArchiveError, Member, unpack
from ..files.limits import UnreadableError, read_limited
from ..files.xml import parse_xml
from ..report import Report
from ..tables import cells
from ..tables.dates import read_date
from ..tables.hours import HALF_HOURS_IN_DAY, read_half_hour, slot

if TYPE_CHECKING:
    from lxml.etree import _Element as Element  # pyright: ignore[reportPrivateUsage]

CLASS = "80020"
USUAL_ZONE = "1"
SIGNATURE_SUFFIXES = (".sig", ".sgn", ".sign", ".p7s")
HEAD_BYTES = 65_536

_ACTIVE_CHANNELS = ("01", "02")
_REACTIVE_CHANNELS = ("03", "04")
_SERIES_TAGS = ("measuringchannel", "deliverygroup", "deliverypoint", "peretok")
_OFFICE_SUFFIXES = (".xlsx", ".xlsm", ".docx", ".ods", ".odt")
_OPENING = re.compile(rb"<message\s[^>]{0,1000}?class\s*=\s*[\"']" + CLASS.encode())


class Reading(NamedTuple):
    point: str
    slot: int
    half_hours: int
    volume: Decimal
    losses: Decimal | None
    place: Place


class Series(NamedTuple):
    """One point's periods in one area of a message."""

    point: str
    time_zone: str
    is_commercial: bool
    readings: Sequence[Reading]
    faults: Sequence[Fault]
    """They count only if no later message replaces the series."""
    place: Place


@dataclass(frozen=True, eq=False)
class Message:
    sender: str
    number: int | None
    timestamp: str
    day: date
    series: Sequence[Series]
    place: Place


def read_maket(file: Path, report: Report) -> list[Reading]:
    """Every reading of a file as it stands, repeats included."""
    series = [each for message in read_messages(file, report) for each in message.series]
    report.faults += [fault for each in series for fault in each.faults]
    return [reading for each in series for reading in each.readings]


def read_messages(file: Path, report: Report) -> list[Message]:
    """The messages of a file. Whatever else it holds is named in the report."""
    messages: list[Message] = []
    ignored: list[str] = []
    paths: set[str] = set()
    for member in members_of(file):
        paths.add(member.path)
        try:
            root = _parsed(member, file)
            if root is not None and is_message(root):
                messages.append(read_message(root, Place(member.path), report))
            else:
                ignored.append(member.path)
        except UnreadableError as error:
            report.fault(Place(member.path), str(error))
    for path in ignored:
        signed, dot, suffix = path.rpartition(".")
        if (dot + suffix).lower() in SIGNATURE_SUFFIXES and signed in paths:
            report.note(
                Place(path), tr("is a signature, and is not verified"), kind="maket-signature"
            )
        else:
            report.warn(
                Place(path),
                tr("is not a message of макет {maket} and is ignored", maket=CLASS),
                kind="not-maket",
            )
    return messages


def days_in(file: Path) -> set[date]:
    """The days of a file's messages, as far as they can be told."""
    days: set[date] = set()
    for member in members_of(file):
        with suppress(UnreadableError):
            root = _parsed(member, file)
            if root is not None and is_message(root):
                days.add(_day_of(root))
    return days


def members_of(file: Path) -> Iterator[Member]:
    """The files in an archive, or the file itself."""
    try:
        yield from unpack(str(file), read_limited(file), _is_archive)
    except UnreadableError as error:
        yield Member(str(file), error)


def starts_as_message(content: bytes) -> bool:
    """Whether the first bytes hold a message's opening tag, even if the rest is broken."""
    return bool(_OPENING.search(content[:HEAD_BYTES].replace(b"\0", b"")))  # Or in UTF-16.


def is_message(root: Element) -> bool:
    return root.tag == "message" and root.get("class") == CLASS


def read_message(root: Element, place: Place, report: Report) -> Message:
    """The message under `root`. Raises UnreadableError if it does not tell its day."""
    day = _day_of(root)
    series = [
        _series(element, day, place)
        for element in _series_elements(root)
        if _counts(element, place, report)
    ]
    if not series:
        report.warn(place, tr("holds no readings of active energy"), kind="maket-empty")
    number = root.get("number", "").strip()
    return Message(
        sender=_text(root.find("sender/inn")) or _text(root.find("sender/name")),
        number=int(number) if re.fullmatch(r"[0-9]{1,30}", number) else None,
        timestamp=_text(root.find("datetime/timestamp")),
        day=day,
        series=series,
        place=place,
    )


def _day_of(root: Element) -> date:
    days = {_text(day) for day in root.iterfind("datetime/day")}
    if len(days) > 1:
        raise UnreadableError(
            tr("has {days} days in its datetime; a message is for one day", days=len(days))
        )
    try:
        return read_date("".join(days))
    except ValueError as error:
        raise UnreadableError(tr("has no day in its datetime: {error}", error=error)) from None


def _is_archive(path: str, content: bytes) -> bool:
    return not path.lower().endswith(_OFFICE_SUFFIXES)


def _parsed(member: Member, file: Path) -> Element | None:
    """The root of a member that should be XML, or None."""
    path, content = member
    if isinstance(content, EmptyArchiveError):
        return None
    if isinstance(content, UnreadableError):
        raise content
    is_gzipped = PurePath(path).parent.suffix.lower() == ".gz"
    if path == str(file) or path.lower().endswith(".xml"):
        return parse_xml(content)
    return parse_xml(content) if is_gzipped and starts_as_message(content) else None


def _series_elements(root: Element) -> list[Element]:
    """The elements that hold periods, and those that should but are empty."""
    holders = (
        element.getparent() if element.tag == "period" else element
        for element in root.iter("period", *_SERIES_TAGS)
        if element.tag == "period" or element.find(".//period") is None
    )
    return [holder for holder in dict.fromkeys(holders) if holder is not None]


def _counts(element: Element, place: Place, report: Report) -> bool:
    """Whether the element has readings of active energy. If not, the report says so."""
    here, point = place._replace(row=element.sourceline), _point_of(element)
    channel = _code(element) if element.tag == "measuringchannel" else ""
    if channel in _REACTIVE_CHANNELS:
        message = tr("channel {point} is not of active energy and is ignored", point=point)
        report.note(here, message, kind="maket-reactive")
    elif channel and channel not in _ACTIVE_CHANNELS:
        message = tr(
            "channel {point} is ignored: the channels of active energy are 01 and 02", point=point
        )
        report.warn(here, message, kind="maket-channel")
    elif element.find("period") is None:
        message = tr("{name} has no periods and is ignored", name=point or element.tag)
        report.warn(here, message, kind="maket-no-periods")
    else:
        return True
    return False


def _series(element: Element, day: date, place: Place) -> Series:
    start, point = place._replace(row=element.sourceline), _point_of(element)
    readings: list[Reading] = []
    faults: list[Fault] = []
    try:
        if not point:
            raise ValueError(tr("is missing", sense="code"))
        point = cells.identifier(point)
    except ValueError as error:
        faults.append(
            Fault(start, tr("the code of this {tag} {error}", tag=element.tag, error=error))
        )
    periods = [] if faults else list(element.iterchildren("period"))
    for period in periods:
        here = place._replace(row=period.sourceline)
        try:
            readings.append(_reading(period, point, day, here))
        except ValueError as error:
            faults.append(
                Fault(
                    here,
                    tr(
                        "{point}, period from {start}: {error}",
                        point=point,
                        start=period.get("start"),
                        error=error,
                    ),
                )
            )
    zones = (area.get("timezone", "") for area in element.iterancestors("area"))
    return Series(
        point=point,
        time_zone=re.sub(r"^0+(?=\d)", "", next(zones, "").strip()) or USUAL_ZONE,
        is_commercial=all(value.get("status", "0") == "0" for value in element.iter("value")),
        readings=readings,
        faults=faults,
        place=start,
    )


def _reading(period: Element, point: str, day: date, place: Place) -> Reading:
    start = read_half_hour(period.get("start", ""))
    end = read_half_hour(re.sub("^24", "00", period.get("end", "")))
    length = (end - start) % HALF_HOURS_IN_DAY
    if length != 1 and (length != 2 or start % 2):
        raise ValueError(tr("it is neither a half-hour nor an hour"))
    values = [_text(value) for value in period.iterchildren("value")]
    if len(values) > 1:
        raise ValueError(tr("it has {values} values", values=len(values)))
    if not any(values):
        raise ValueError(tr("it has no value"))
    volume = cells.EXACT_KWH(values[0])
    return Reading(
        point=point,
        slot=slot(day, start),
        half_hours=length,
        volume=volume,
        losses=None,
        place=place,
    )


def _point_of(element: Element) -> str:
    """The point's name, or nothing if a code is missing."""
    if element.tag == "measuringchannel":
        codes, joint = (_code(element.getparent()), _code(element)), "/"
    elif _code(element):
        return _code(element)
    else:
        codes, joint = (_code(element, "codefrom"), _code(element, "codeto")), "-"
    return joint.join(codes) if all(codes) else ""


def _code(element: Element | None, attribute: str = "code") -> str:
    return "" if element is None else element.get(attribute, "").strip()


def _text(element: Element | None) -> str:
    """All of an element's text, which a comment may cut in two."""
    if element is None:
        return ""
    return (element.xpath("string()") if len(element) else element.text or "").strip()
