"""The names that release 0.1 had, kept working for programs that import them.

Our own code and tests use only the new names.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

# What was, and what it is now: a whole module, or `module:name`. All are within `orem`.
ALIASES = {
    "app.runs.press": "app.runs.rendering",
    "app.runs.spool": "app.runs.temp_files",
    "checks.alignment": "checks.matching.alignment",
    "checks.arithmetic": "checks.rules.arithmetic",
    "checks.bodies": "checks.matching.bodies",
    "checks.content": "checks.rules.content",
    "checks.formats": "checks.readers.formats",
    "checks.gathering": "checks.readers.gathering",
    "checks.grids": "checks.readers.grids",
    "checks.guards": "checks.readers.guards",
    "checks.headers": "checks.matching.headers",
    "checks.heading": "checks.matching.heading",
    "checks.identify": "checks.matching.identify",
    "checks.ledgers": "checks.rules.ledgers",
    "checks.succession": "checks.rules.succession",
    "checks.texts": "checks.matching.texts",
    "checks.upd": "checks.rules.upd",
    "checks.user_schema": "checks.rules.user_schema",
    "checks.values": "checks.readers.values",
    "checks.word": "checks.readers.word",
    "checks.wording": "checks.matching.wording",
    "checks.xml_files": "checks.readers.xml_files",
    "edo.archive_file": "edo.archive.database",
    "edo.courier": "edo.delivery",
    "edo.demo_keys": "edo.crypto.demo_keys",
    "edo.journal": "edo.archive.journal",
    "edo.keys": "edo.crypto.keys",
    "edo.libcrypto": "edo.crypto.libcrypto",
    "edo.messages": "edo.mail.messages",
    "edo.openssl": "edo.crypto.openssl",
    "edo.signers": "edo.crypto.signers",
    "edo.smtp": "edo.mail.smtp",
    "edo.structures": "edo.crypto.structures",
    "edo.verification": "edo.crypto.verification",
    "generators.docx": "generators.word.docx",
    "generators.docx_draft": "generators.word.draft",
    "generators.docx_frame": "generators.word.frame",
    "generators.pdf_pages": "generators.pdf.pages",
    "generators.pdf_tables": "generators.pdf.tables",
    "generators.sheets": "generators.excel.sheets",
    "generators.upd": "generators.xml.upd",
    "generators.xls": "generators.excel.xls",
    "generators.xls_cells": "generators.excel.xls_cells",
    "generators.xls_frame": "generators.excel.xls_frame",
    "generators.xls_strings": "generators.excel.xls_strings",
    "generators.xlsx": "generators.excel.xlsx",
    "generators.xsd": "generators.xml.xsd",
    "inputs.cells": "inputs.tables.cells",
    "inputs.dates": "inputs.tables.dates",
    "inputs.delimited": "inputs.files.delimited",
    "inputs.encodings": "inputs.files.encodings",
    "inputs.formulas": "inputs.files.formulas",
    "inputs.header": "inputs.tables.header",
    "inputs.hours": "inputs.tables.hours",
    "inputs.limits": "inputs.files.limits",
    "inputs.maket": "inputs.messages.parsing",
    "inputs.numbers": "inputs.tables.numbers",
    "inputs.rows": "inputs.tables.rows",
    "inputs.sheet": "inputs.files.sheet",
    "inputs.table": "inputs.tables.table",
    "inputs.workbooks": "inputs.files.workbooks",
    "inputs.xml": "inputs.files.xml",
}

_PREFIX = "orem."
_FORMER_MODULES = {_PREFIX + old.partition(":")[0] for old in ALIASES}


def install() -> None:
    sys.meta_path.insert(0, _Finder())


class _Finder:
    """Asked for every import; answers only for the modules of the table."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in _FORMER_MODULES:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or spec.origin is None:  # A bare folder may be left of a former package.
            return ModuleSpec(name, _GoneModule(name, ""), is_package=True)
        spec.loader = _RemainingModule(name, spec.origin)
        return spec


class _RemainingModule(SourceFileLoader):
    """Loads a module that is still there, though some of its names have left it."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _answer_former_names(module, self.name)


class _GoneModule(SourceFileLoader):
    """Gives the very module that took its place, so that setting a name in it has its effect."""

    def exec_module(self, module: ModuleType) -> None:
        if successor := ALIASES.get(self.name.removeprefix(_PREFIX)):
            module = sys.modules[self.name] = import_module(_PREFIX + successor)
        _answer_former_names(module, self.name)


def _answer_former_names(module: ModuleType, former: str) -> None:
    """Each is imported only when it is asked for, so that aliases make no cycle of imports."""
    start = former.removeprefix(_PREFIX) + ":"
    names = {old.removeprefix(start): new for old, new in ALIASES.items() if old.startswith(start)}
    earlier = vars(module).get("__getattr__")

    def former_name(name: str) -> object:
        if name in names:
            home, _, new_name = names[name].partition(":")
            return getattr(import_module(_PREFIX + home), new_name)
        if earlier:
            return earlier(name)
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

    if names:
        vars(module)["__getattr__"] = former_name
