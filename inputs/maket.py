"""Metering files of макет 80020, loose or zipped."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from ..calc.errors import Place
from . import cells
from .dates import read_date
from .hours import HALF_HOURS_IN_DAY, read_half_hour, slot
from .limits import UnreadableError, check_archive, read_limited
from .report import Report
from .xml import parse_xml

CLASS = "80020"
_ACTIVE_CHANNELS = ("01", "02")


class Reading(NamedTuple):
    point: str
    slot: int
    half_hours: int
    volume: Decimal
    losses: Decimal | None
    place: Place


def read_maket(file: Path, report: Report) -> list[Reading]:
    readings: list[Reading] = []
    place = Place(str(file))
    try:
        for name, content in _members(read_limited(file)):
            place = Place(f"{file}/{name}" if name else str(file))
            root = parse_xml(content)
            if root.tag == "message" and root.get("class") == CLASS:
                readings += _readings(root, place, report)
            else:
                report.warn(place, f"is not a message of макет {CLASS} and is ignored")
    except UnreadableError as error:
        report.fault(place, str(error))
    if not readings and place.file == str(file) and file.suffix.lower() == ".zip":
        report.warn(place, f"holds no message of макет {CLASS} and is ignored")
    return readings


def _members(content: bytes) -> Iterator[tuple[str, bytes]]:
    if not content.startswith(b"PK"):
        yield "", content
        return
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            check_archive(archive)
            for name in sorted(archive.namelist()):
                if name.lower().endswith(".xml") and not name.startswith("__MACOSX"):
                    yield name, archive.read(name)
    except (EOFError, NotImplementedError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise UnreadableError(f"is not a readable zip: {error}") from None


def _readings(root: Any, place: Place, report: Report) -> Iterator[Reading]:
    try:
        day = read_date(root.findtext("datetime/day") or "")
    except ValueError as error:
        raise UnreadableError(f"has no day in its datetime: {error}") from None
    for series in dict.fromkeys(period.getparent() for period in root.iter("period")):
        here, point = place._replace(row=series.sourceline), _point_of(series)
        if series.tag == "measuringchannel" and series.get("code") not in _ACTIVE_CHANNELS:
            report.warn(here, f"channel {point} is not of active energy and is ignored")
            continue
        if any(value.get("status", "0") != "0" for value in series.iter("value")):
            report.warn(here, f"{point} has values that are not marked as commercial")
        for period in series.iterchildren("period"):
            here = place._replace(row=period.sourceline)
            try:
                start = read_half_hour(period.get("start", ""))
                end = read_half_hour(re.sub("^24", "00", period.get("end", "")))
                length = (end - start) % HALF_HOURS_IN_DAY
                if length != 1 and (length != 2 or start % 2):
                    raise ValueError("it is neither a half-hour nor an hour")
                volume = cells.EXACT_KWH(period.findtext("value") or "")
                yield Reading(cells.identifier(point), slot(day, start), length, volume, None, here)
            except ValueError as error:
                report.fault(here, f"{point}, period from {period.get('start')}: {error}")


def _point_of(series: Any) -> str:
    if series.tag == "measuringchannel":
        return f"{series.getparent().get('code')}/{series.get('code')}"
    return series.get("code") or f"{series.get('codefrom')}-{series.get('codeto')}"
