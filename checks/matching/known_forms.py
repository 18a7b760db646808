"""What checking needs of a library, worked out once and not for each file."""

from functools import cached_property

from ...forms.catalogue import OPERATORS
from ...forms.form import Variant
from ...forms.layout import Layout
from ...forms.library import Library
from .former_layouts import former_candidates
from .identify import Candidate, Candidates
from .placed import ats_candidates

_MOST_LIBRARIES = 4


class KnownForms:
    """A library's candidates, and what its catalogue says of each."""

    def __init__(self, library: Library) -> None:
        self._library = library
        self.current = [Candidate(edition, variant) for edition, variant in library.variants()]
        self.in_ats_layout = ats_candidates(library)
        self._rivals: dict[tuple[str, bool], list[Candidate]] = {}
        self._formats: dict[Layout, set[str]] = {}
        self._senders: dict[Layout, str | None] = {}

    @cached_property
    def of_grids(self) -> Candidates:
        """What a spreadsheet or a Word file may be."""
        return Candidates([*self.current, *former_candidates()])

    @cached_property
    def registries(self) -> Candidates:
        """What an XML file may be, unless it is in a format of the tax service."""
        layouts = [layout for layout in self._library.layouts("xml") if not layout.xml_format]
        return Candidates(each for each in self.current if each.layout in layouts)

    def rival_layouts(self, form: str, typed: bool) -> list[Candidate]:
        """All the layouts of a form that has former ones; none for any other form.

        A Word copy of a document in АТС's layout has no cells to be known by, so that layout
        counts too, unless the file is `typed`.
        """
        if (form, typed) not in self._rivals:
            others = [*former_candidates(), *([] if typed else self.in_ats_layout)]
            former = [each for each in others if each.layout.form == form]
            current = [each for each in self.current if each.layout.form == form]
            self._rivals[form, typed] = [*current, *former] if former else []
        return self._rivals[form, typed]

    def formats(self, variant: Variant) -> set[str]:
        """The formats in which a variant is prescribed."""
        if variant.layout not in self._formats:
            self._formats[variant.layout] = self._library.formats(variant)
        return self._formats[variant.layout]

    def sender(self, variant: Variant) -> str | None:
        """Who sends a variant. None if the catalogue names someone who is no market operator."""
        if variant.layout not in self._senders:
            rows = self._library.catalogue.rows
            senders = (OPERATORS.get(row.sender) for row in rows if row.code in variant.codes)
            self._senders[variant.layout] = next(senders, variant.sender)
        return self._senders[variant.layout]


# A library has no hash. Each value holds its library, so that no other can take its id.
_by_library_id: dict[int, KnownForms] = {}


def known_forms(library: Library) -> KnownForms:
    known = _by_library_id.get(id(library))
    if known is None:
        if len(_by_library_id) >= _MOST_LIBRARIES:
            _by_library_id.clear()
        known = _by_library_id[id(library)] = KnownForms(library)
    return known
