"""A PDF/A-2u file (ISO 19005-2) around painted pages. It holds no date, so its bytes repeat."""

# pydyf carries no types.
# pyright: reportUnknownMemberType=false, reportUnknownArgumentType=false

import io
from functools import cache
from html import escape
from typing import Any

import deflate
import pydyf

from ..paper import Page
from . import grey_profile
from .fonts import BASE_ENCODING, Part, subset_of
from .text import parts_used

_LANGUAGE = "ru-RU"
_PRODUCER = "orem-forms"
_PAGE_COMPRESSION, _BEST_COMPRESSION = 3, 9
_SYMBOLIC = 4  # The flag of a font whose codes follow no standard encoding.
_REGULAR_STEM, _BOLD_STEM = 80, 140
_METADATA = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/"
 xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/">
<pdfaid:part>2</pdfaid:part>
<pdfaid:conformance>U</pdfaid:conformance>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>
<dc:language><rdf:Bag><rdf:li>{language}</rdf:li></rdf:Bag></dc:language>
<pdf:Producer>{producer}</pdf:Producer>
</rdf:Description>
</rdf:RDF>
</x:xmpmeta>
<?xpacket end="r"?>"""


class _Written(pydyf.Object):
    """An object that is already bytes. pydyf reads each twice: to write it and to hash it."""

    def __init__(self, data: bytes) -> None:
        super().__init__()
        self._data = data

    @property
    def data(self) -> bytes:
        return self._data


class PdfFile:
    """Pages are compressed as they come, and get their footers once their number is known."""

    def __init__(self, page: Page) -> None:
        self._pdf: Any = pydyf.PDF()
        self._pdf.pages["MediaBox"] = f"[0 0 {page.width:.2f} {page.height:.2f}]"
        self._bodies: list[bytes] = []
        self._parts: set[Part] = set()

    @property
    def page_count(self) -> int:
        return len(self._bodies)

    def add_page(self, operators: str) -> None:
        self._bodies.append(_compressed_stream(self._encoded(operators), _PAGE_COMPRESSION))

    def finish(self, title: str, footers: list[str]) -> bytes:
        pdf = self._pdf
        footer_streams = [pydyf.Stream([self._encoded(each)]).data for each in footers]
        fonts = {part.name: self._add_font(part) for part in sorted(self._parts, key=str)}
        resources = self._add(pydyf.Dictionary({"Font": pydyf.Dictionary(fonts)}).data)
        page = {"Type": "/Page", "Parent": pdf.pages.reference, "Resources": resources}
        for body, footer in zip(self._bodies, footer_streams, strict=True):
            contents = b"[%s %s]" % (self._add(body), self._add(footer))
            pdf.add_page(_Written(pydyf.Dictionary(page | {"Contents": contents}).data))
        self._describe(title)
        output = io.BytesIO()
        pdf.write(output, version=b"1.7", identifier=True)  # The identifier is a hash of the rest.
        return output.getvalue()

    def _encoded(self, operators: str) -> bytes:
        content = operators.encode(BASE_ENCODING)
        self._parts |= parts_used(content)
        return content

    def _add(self, data: bytes) -> bytes:
        """Adds an object, and returns the reference to it."""
        self._pdf.add_object(item := _Written(data))
        return item.reference

    def _add_font(self, part: Part) -> bytes:
        program, to_unicode = map(self._add, _font_streams(part))
        return self._add(_font(part, self._add(_font_descriptor(part, program)), to_unicode))

    def _describe(self, title: str) -> None:
        """The title, the language and the meaning of colours, as an archive needs them."""
        self._pdf.info.update(Title=pydyf.String(title), Producer=f"({_PRODUCER})")
        metadata = _METADATA.format(title=escape(title), language=_LANGUAGE, producer=_PRODUCER)
        described = pydyf.Stream([metadata.encode()], {"Type": "/Metadata", "Subtype": "/XML"})
        self._pdf.catalog.update(
            Lang=f"({_LANGUAGE})",
            Metadata=self._add(described.data),
            OutputIntents=_output_intents(self._add(_profile_stream())),
            ViewerPreferences="<</DisplayDocTitle true>>",
        )


@cache
def _profile_stream() -> bytes:
    return pydyf.Stream([grey_profile.grey_profile()], {"N": 1}).data


@cache
def _output_intents(profile: bytes) -> bytes:
    intent = {
        "Type": "/OutputIntent",
        "S": "/GTS_PDFA1",
        "OutputConditionIdentifier": pydyf.String(grey_profile.NAME),
        "DestOutputProfile": profile,
    }
    return pydyf.Array([pydyf.Dictionary(intent)]).data


@cache
def _font_streams(part: Part) -> tuple[bytes, bytes]:
    """The part's program, and its map to Unicode."""
    subset = subset_of(part)
    return (
        _compressed_stream(subset.program, _BEST_COMPRESSION, Length1=len(subset.program)),
        _compressed_stream(subset.to_unicode, _BEST_COMPRESSION),
    )


@cache
def _font_descriptor(part: Part, program: bytes) -> bytes:
    subset = subset_of(part)
    descriptor = {
        "Type": "/FontDescriptor",
        "FontName": f"/{subset.name}",
        "Flags": _SYMBOLIC,
        "FontBBox": pydyf.Array(subset.box),
        "ItalicAngle": 0,
        "Ascent": subset.ascent,
        "Descent": subset.descent,
        "CapHeight": subset.cap_height,
        "StemV": _BOLD_STEM if part.bold else _REGULAR_STEM,
        "FontFile2": program,
    }
    return pydyf.Dictionary(descriptor).data


@cache
def _font(part: Part, descriptor: bytes, to_unicode: bytes) -> bytes:
    subset = subset_of(part)
    font = {
        "Type": "/Font",
        "Subtype": "/TrueType",
        "BaseFont": f"/{subset.name}",
        "FirstChar": subset.first_code,
        "LastChar": subset.first_code + len(subset.widths) - 1,
        "Widths": pydyf.Array(subset.widths),
        "FontDescriptor": descriptor,
        "ToUnicode": to_unicode,
    }
    return pydyf.Dictionary(font).data


def _compressed_stream(data: bytes, level: int, **entries: int) -> bytes:
    # By libdeflate: Python's own zlib is zlib-ng in some builds, and then gives other bytes.
    compressed = bytes(deflate.zlib_compress(data, level))
    return pydyf.Stream([compressed], {"Filter": "/FlateDecode", **entries}).data
