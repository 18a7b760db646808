"""Readers of single cells. Each returns a value, or raises ValueError with the remedy."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Generic, TypeVar

from stdnum.ru import inn as russian_inn
from stdnum.ru import ogrn as russian_ogrn

from ...calc.money import MONEY_PLACES, MW_PLACES, PRICE_PLACES
from ...language import Text, joined, tr
from ..files.limits import MAX_TEXT_LENGTH
from ..files.sheet import Raw, shown_cell
from .numbers import CELL_DIGITS, Notation, at_places, read_number, without_noise

T = TypeVar("T")

CODE_LENGTH = 8
_NOISE_BELOW_ZERO = Decimal("-1e-9")  # What a spreadsheet's arithmetic may leave of a zero.
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\xad"))
_CONTROL = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffd-\uffff]")
_LINE_BREAK = re.compile("[\r\n\v\u2028\u2029]")
_DASH = re.compile("[-‐‑‒–—―−]{1,3}")
_CYRILLIC = re.compile("[А-яЁё]")
_SCIENTIFIC = re.compile(r"[0-9](?:[.,][0-9]+)?[eE]\+[0-9]+")
# A code names a folder, so it cannot be one of ours or one that Windows forbids.
_RESERVED_CODE = re.compile(
    r"ATS|CFR|SOVET|RESULTS|CON|PRN|AUX|NUL|(?:COM|LPT)[0-9]", re.IGNORECASE
)


def folded(text: str) -> str:
    """Text for comparing captions and keywords: lower case, е for ё, single spaces for _ and -."""
    text = unicodedata.normalize("NFC", text).translate(_INVISIBLE)
    return " ".join(re.sub(r"[_\-]", " ", text.casefold().replace("ё", "е")).split())


def is_dash(raw: Raw) -> bool:
    """Whether a cell holds only a dash, which people put for "nothing"."""
    return isinstance(raw, str) and bool(_DASH.fullmatch(raw.strip()))


def text(raw: Raw) -> str:
    """A cell as one line of text, trimmed. A line break in it is a space."""
    if isinstance(raw, str) and len(raw) <= MAX_TEXT_LENGTH and _LINE_BREAK.search(raw):
        raw = " ".join(filter(None, map(str.strip, _LINE_BREAK.split(raw))))
    return _unbroken(raw)


def _unbroken(raw: Raw) -> str:
    """A cell's one line, trimmed. Refuses what Excel has turned into something else."""
    if isinstance(raw, bool | date):
        raise ValueError(
            tr(
                "Excel made {value} of this text; format the cell as text and type it again",
                value=shown_cell(raw),
            )
        )
    if isinstance(raw, int | float):
        if abs(raw) >= 10**CELL_DIGITS:
            raise ValueError(
                tr("Excel made the number {raw:g} of this text and lost its digits", raw=raw)
            )
        return f"{raw:.{CELL_DIGITS}g}"
    value = str(raw)
    if len(value) > MAX_TEXT_LENGTH:
        raise ValueError(
            tr(
                "has {length:,} characters, over the limit of {limit:,}",
                length=len(value),
                limit=MAX_TEXT_LENGTH,
            )
        )
    if not value.isascii():
        value = unicodedata.normalize("NFC", value).translate(_INVISIBLE)
    value = value.strip()
    if found := _CONTROL.search(value):
        what = tr("a line break") if found[0] in "\r\n" else tr("a control or broken character")
        raise ValueError(
            tr(
                "has {what} (U+{code:04X}) at position {position}; remove it",
                what=what,
                code=ord(found[0]),
                position=found.end(),
            )
        )
    return value


def identifier(raw: Raw) -> str:
    """Text such as a code or an account number. Refuses one that Excel shortened to 1,2E+15."""
    value = _unbroken(raw)  # A break may stand for a space or for nothing.
    if _SCIENTIFIC.fullmatch(value):
        raise ValueError(
            tr("Excel shortened this to {value} and lost its digits; type it as text", value=value)
        )
    return value


def participant_code(raw: Raw) -> str:
    code = identifier(raw)
    if not isinstance(raw, str) and code.isdigit():
        code = code.zfill(CODE_LENGTH)  # A number cell has dropped the leading zeros.
    _refuse_cyrillic(code)
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,31}", code):
        raise ValueError(
            tr("{code!r} is not a code: use up to 32 Latin letters, digits, _ and -", code=code)
        )
    if _RESERVED_CODE.fullmatch(code):
        raise ValueError(tr("{code!r} is reserved and cannot be a participant's code", code=code))
    return code


def point_code(raw: Raw) -> str:
    """A point's Latin code, or the Russian name of one of ФСК's regions."""
    is_name = isinstance(raw, str) and re.search("[а-яё]|[А-ЯЁ]{4}", raw)
    code = identifier(text(raw) if is_name else raw)
    has_latin = re.search("[A-Za-z]", code)
    looks_latin = re.fullmatch("[АВЕКМНОРСТХ0-9]+", code)  # These letters are Cyrillic.
    if has_latin or looks_latin:
        _refuse_cyrillic(code)
    return " ".join(code.split())


def _refuse_cyrillic(code: str) -> None:
    if found := _CYRILLIC.search(code):
        raise ValueError(
            tr(
                "{code!r} has the Cyrillic letter {letter} at position {position}; retype the"
                " code in Latin letters",
                code=code,
                letter=found[0],
                position=found.end(),
            )
        )


def year(raw: Raw) -> int:
    found = re.fullmatch(r"(20[0-9]{2})([.,]0+)?( ?г(од|\.)?)?", text(raw))
    if not found:
        raise ValueError(tr("{raw!r} is not a year, such as 2018", raw=raw))
    return int(found[1])


def email(raw: Raw) -> str:
    address = text(raw)
    if not re.fullmatch(r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~.-]+@[\w-]+(?:\.[\w-]+)*", address):
        raise ValueError(
            tr(
                "{address!r} is not one e-mail address, such as edo@company.example",
                address=address,
            )
        )
    return address


def inn(raw: Raw) -> str:
    """A taxpayer's number (ИНН), with a right check digit."""
    digits = identifier(raw).replace(" ", "")
    if len(digits) in (9, 11):  # Excel drops the zero of regions 01 to 09.
        digits = "0" + digits
    if not (digits.isascii() and russian_inn.is_valid(digits)):
        raise ValueError(
            tr("{value!r} is not an ИНН: its length or check digit is wrong", value=text(raw))
        )
    return digits


def kpp(raw: Raw) -> str:
    """A tax registration code (КПП)."""
    code = identifier(raw).replace(" ", "")
    if len(code) == 8 and code.isdigit():  # Excel drops a leading zero.
        code = "0" + code
    if not re.fullmatch(r"(?!00)[0-9]{4}[0-9A-Z]{2}[0-9]{3}", code):
        raise ValueError(tr("{value!r} is not a КПП, which has 9 characters", value=text(raw)))
    return code


def ogrn(raw: Raw) -> str:
    """A company's state registration number (ОГРН), with a right check digit."""
    digits = identifier(raw).replace(" ", "")
    if not re.fullmatch("[0-9]{13}", digits):
        raise ValueError(
            tr("{value!r} is not a company's ОГРН, which has 13 digits", value=text(raw))
        )
    if not russian_ogrn.is_valid(digits):
        raise ValueError(
            tr("{value!r} is not an ОГРН: its first or check digit is wrong", value=text(raw))
        )
    return digits


def person(raw: Raw) -> str:
    """A person's name of two to four words, the surname first."""
    name = " ".join(text(raw).split())
    if not 2 <= len(name.split()) <= 4 or max(map(len, name.split())) > 60:
        raise ValueError(tr("{name!r} is not a surname followed by a first name", name=name))
    return name


def edo_id(raw: Raw) -> str:
    """A party's identifier in electronic document exchange (ЭДО)."""
    value = identifier(raw)
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9.@-]{3,45}", value):
        raise ValueError(tr("{value!r} is not an identifier given by an ЭДО operator", value=value))
    return value


@dataclass(frozen=True)
class Digits:
    """Reads exactly `count` digits, restoring the leading zeros that Excel drops."""

    count: int

    def __call__(self, raw: Raw) -> str:
        digits = identifier(raw).replace(" ", "")
        if not isinstance(raw, str) or len(digits) == self.count - 1:
            digits = digits.zfill(self.count)
        if not re.fullmatch(f"[0-9]{{{self.count}}}", digits):
            raise ValueError(tr("{raw!r} is not {length} digits", raw=raw, length=self.count))
        return digits


class Choice(Generic[T]):
    """Reads one of a few values.

    Each has its spellings with `|` between them. The first is the one that messages show.
    """

    def __init__(self, spellings: Mapping[T, str]) -> None:
        self.names = [names.split("|")[0] for names in spellings.values()]
        self.labels = {value: _label(names.split("|")) for value, names in spellings.items()}
        """What a drop-down list shows for each value."""
        self._values = {
            folded(name): value for value, names in spellings.items() for name in names.split("|")
        }

    def __call__(self, raw: Raw) -> T:
        word = str(raw) if isinstance(raw, bool) else text(raw)
        # 1.0 and 1e+00 mean 1.
        key = re.sub(r"^([0-9]+)([.,]0+)?(e\+?0+)?$", r"\1", folded(word))
        if key not in self._values:
            names = joined(", ", map(Text, self.names, self.labels.values()))
            raise ValueError(tr("{word!r} is not one of: {names}", word=word, names=names))
        return self._values[key]

    def shown(self, value: T) -> Text:
        """A value for a message: as it is in English, and by its label in Russian."""
        return Text(str(value), self.labels.get(value, str(value)))


def _label(names: list[str]) -> str:
    """The spelling to show to users: a number as it is, or else the first Russian one."""
    if names[0].isdigit():
        return names[0]
    return next((name for name in names if not name.isascii()), names[0])


yes_no: Callable[[Raw], bool] = Choice(
    {True: "yes|да|y|д|true|истина|1", False: "no|нет|n|н|false|ложь|0"}
)


@dataclass(frozen=True)
class Number:
    """Reads a decimal of `places` decimal places, with at most `digits` before the point."""

    places: int
    digits: int
    signed: bool = False
    positive: bool = False
    keep_tail: bool = False
    """Whether digits past the fifteenth are real, and not a spreadsheet's binary noise."""

    def __call__(self, raw: Raw, notation: Notation = Notation()) -> Decimal:  # noqa: B008
        value = read_number(raw, notation)
        if not self.signed and value < _NOISE_BELOW_ZERO:
            raise ValueError(tr("{value:f} is negative; give zero or more", value=value))
        if abs(value) >= 10**self.digits:
            raise ValueError(
                tr(
                    "{value:f} is not below the limit of {limit:,}",
                    value=value,
                    limit=10**self.digits,
                )
            )
        value = at_places(value if self.keep_tail else without_noise(value), self.places)
        if self.positive and not value:
            raise ValueError(tr("cannot be zero"))
        return value


@dataclass(frozen=True)
class Share(Number):
    """Reads a factor, which may be written as a percentage."""

    def __call__(self, raw: Raw, notation: Notation = Notation()) -> Decimal:  # noqa: B008
        if isinstance(raw, str) and raw.rstrip().endswith("%"):
            raw = f"{read_number(raw.rstrip()[:-1], notation).scaleb(-2):f}"
            notation = Notation()
        return super().__call__(raw, notation).normalize()


# With these limits a sum of money stays within the 15 digits that a spreadsheet holds.
MEGAWATTS = Number(MW_PLACES, digits=7)
KWH = Number(0, digits=12)
VOLUME = Number(MW_PLACES, digits=12)  # MW or kWh, as the row's product says.
MONEY = Number(MONEY_PLACES, digits=13)
SIGNED_MONEY = Number(MONEY_PLACES, digits=13, signed=True)
PRICE = Number(PRICE_PLACES, digits=9, positive=True)
CALCULATED_PRICE = Number(PRICE_PLACES, digits=16, keep_tail=True)
FACTOR = Share(CELL_DIGITS, digits=1, positive=True)
RATE = Share(CELL_DIGITS, digits=1)
TAX_RATE = Share(6, digits=0)
SIGNED_KWH = Number(0, digits=12, signed=True)
EXACT_KWH = Number(3, digits=11, signed=True)
