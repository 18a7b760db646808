"""Signatures and remarks under a table."""

import re
from collections.abc import Sequence

from ...calc.errors import Place
from ...language import tr
from ..files.sheet import Raw, is_blank
from ..report import Report
from . import cells
from .lines import Line, cell_at
from .table import Column

_MAX_FOOTER_ROWS = 30
# Not a message: the words that open a footer.
_OPENING = re.compile(
    r"(?:(?:главный|гл\.|генеральный|ген\.|финансовый|коммерческий|ведущий|старший) ?)?"
    r"(?:(?:исполнитель|исполнил|подготовил|составил|проверил|утвердил|согласовал)[аи]?\b"
    r"|(?:руководитель|директор|бухгалтер|начальник|заместитель|экономист|специалист|менеджер"
    r"|ответственн\w+|подпись|подписи|согласовано|утверждаю|примечани[ея]|источник|телефон|тел"
    r"|исп|сформирован[оа]?|отчет сформирован|выгружено|prepared by|signed|signature|notes?"
    r"|дата (?:составления|формирования|выгрузки|печати))(?:$|[ .:,])"
    r"|м\. ?п\.|дата ?:|e mail ?:|\*)"
)
_LATIN_CODE = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]*")


def without_footer(
    lines: list[Line], columns: dict[int, Column], place: Place, report: Report
) -> list[Line]:
    """The lines above the footer, which opens as a signature or a remark does and holds no data."""
    start = len(lines)
    for index in reversed(range(max(0, len(lines) - _MAX_FOOTER_ROWS), len(lines))):
        number, row = lines[index]
        texts = [str(cell).strip() for cell in row if not is_blank([cell])]
        first = texts[0] if texts else ""
        is_signature = bool(_OPENING.match(cells.folded(first))) or "___" in "".join(texts)
        if _holds_data(row, columns, is_signature):
            break
        is_set_apart = index > 0 and number - lines[index - 1][0] > 1
        is_sentence = len(texts) == 1 and (":" in first or len(first.split()) > 3)
        if is_signature:
            start = index
        elif is_set_apart and is_sentence:
            report.warn(place._replace(row=number), tr("is taken for a remark and is ignored"))
            start = index
    return lines[:start]


def _holds_data(row: Sequence[Raw], columns: dict[int, Column], is_signature: bool) -> bool:
    """Whether a row has a figure, a code or a keyword in its column, or all that is required."""
    if any(_is_datum(column, cell_at(row, index)) for index, column in columns.items()):
        return True
    required = {index: column for index, column in columns.items() if column.required}
    if is_signature and all(column.read is cells.text for column in required.values()):
        return False  # Any words would pass for a row of this table.
    return all(_is_readable(column, cell_at(row, index)) for index, column in required.items())


def _is_datum(column: Column, raw: Raw) -> bool:
    if column.read in (cells.point_code, cells.identifier):
        return bool(_LATIN_CODE.fullmatch(str(raw).strip()))
    if isinstance(column.read, cells.Number):  # A mistyped figure counts too.
        return isinstance(raw, int | float) or bool(re.fullmatch(r"[-(\s]*\d[\d\s.,)]*", str(raw)))
    is_strict = column.read is cells.participant_code or isinstance(column.read, cells.Choice)
    return is_strict and _is_readable(column, raw)


def _is_readable(column: Column, raw: Raw) -> bool:
    try:
        return not is_blank([raw]) and column.read(raw) != ""
    except ValueError:
        return False
