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
        content = self._encoded(operators)
        self._bodies.append(self._add_compressed(_compressed(content, _PAGE_COMPRESSION)))

    def finish(self, title: str, footers: list[str]) -> bytes:
        pdf = self._pdf
        footer_streams = [self._add(pydyf.Stream([self._encoded(each)])) for each in footers]
        fonts = {part.name: self._add_font(part) for part in sorted(self._parts, key=str)}
        resources = self._add(pydyf.Dictionary({"Font": pydyf.Dictionary(fonts)}))
        for streams in zip(self._bodies, footer_streams, strict=True):
            page = {"Type": "/Page", "Parent": pdf.pages.reference, "Resources": resources}
            pdf.add_page(pydyf.Dictionary(page | {"Contents": pydyf.Array(streams)}))
        self._describe(title)
        output = io.BytesIO()
        pdf.write(output, version=b"1.7", identifier=True)  # The identifier is a hash of the rest.
        return output.getvalue()

    def _encoded(self, operators: str) -> bytes:
        content = operators.encode(BASE_ENCODING)
        self._parts |= parts_used(content)
        return content

    def _add(self, item: Any) -> bytes:
        """Adds an object, and returns the reference to it."""
        self._pdf.add_object(item)
        return item.reference

    def _add_compressed(self, data: bytes, **entries: int) -> bytes:
        return self._add(pydyf.Stream([data], {"Filter": "/FlateDecode", **entries}))

    def _add_font(self, part: Part) -> bytes:
        subset = subset_of(part)
        program, to_unicode, widths = _packed(part)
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
            "FontFile2": self._add_compressed(program, Length1=len(subset.program)),
        }
        font = {
            "Type": "/Font",
            "Subtype": "/TrueType",
            "BaseFont": f"/{subset.name}",
            "FirstChar": subset.first_code,
            "LastChar": subset.first_code + len(subset.widths) - 1,
            "Widths": widths,
            "FontDescriptor": self._add(pydyf.Dictionary(descriptor)),
            "ToUnicode": self._add_compressed(to_unicode),
        }
        return self._add(pydyf.Dictionary(font))

    def _describe(self, title: str) -> None:
        """The title, the language and the meaning of colours, as an archive needs them."""
        self._pdf.info.update(Title=pydyf.String(title), Producer=pydyf.String(_PRODUCER))
        metadata = _METADATA.format(title=escape(title), language=_LANGUAGE, producer=_PRODUCER)
        intent = {
            "Type": "/OutputIntent",
            "S": "/GTS_PDFA1",
            "OutputConditionIdentifier": pydyf.String(grey_profile.NAME),
            "DestOutputProfile": self._add(pydyf.Stream([grey_profile.grey_profile()], {"N": 1})),
        }
        self._pdf.catalog.update(
            Lang=pydyf.String(_LANGUAGE),
            Metadata=self._add(
                pydyf.Stream([metadata.encode()], {"Type": "/Metadata", "Subtype": "/XML"})
            ),
            OutputIntents=pydyf.Array([pydyf.Dictionary(intent)]),
            ViewerPreferences=pydyf.Dictionary({"DisplayDocTitle": "true"}),
        )


@cache
def _packed(part: Part) -> tuple[bytes, bytes, bytes]:
    """The part's program, map to Unicode and widths, as every file holds them."""
    subset = subset_of(part)
    return (
        _compressed(subset.program, _BEST_COMPRESSION),
        _compressed(subset.to_unicode, _BEST_COMPRESSION),
        pydyf.Array(subset.widths).data,
    )


def _compressed(data: bytes, level: int) -> bytes:
    """By libdeflate: Python's own zlib is zlib-ng in some builds, and then gives other bytes."""
    return bytes(deflate.zlib_compress(data, level))
