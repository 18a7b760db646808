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
    "app.api:calendar": "app.api_calendar:calendar",
    "app.api_exchange:demo_keys": "app.api_signing:demo_keys",
    "app.api_exchange:receive": "app.api_receiving:receive",
    "app.api_exchange:sign": "app.api_signing:sign",
    "app.api_exchange:verify": "app.api_signing:verify",
    "app.collector:not_collecting": "app.collector:making_long_lived_objects",
    "app.commands:add_press_options": "app.commands:add_rendering_options",
    "app.pages.balances:ZoneBalance": "kinds.kind:ZoneBalance",
    "app.questionnaires": "kinds.month.questionnaires",
    "app.runs.press": "app.runs.rendering",
    "app.runs.press:press": "app.runs.rendering:render_documents",
    "app.runs.spool": "app.runs.temp_files",
    "app.runs.spool:Spooled": "app.runs.temp_files:TempFile",
    "app.runs.spool:spooled": "app.runs.temp_files:write_temp_file",
    "app.timetable": "kinds.month.timetable",
    "app.timetable:as_ics": "app.calendar_files:as_ics",
    "calc.assumptions:ANNUITY": "calc.capacity.assumptions:ANNUITY",
    "calc.assumptions:ASSUMPTIONS": "kinds.month.tables:ASSUMPTIONS",
    "calc.assumptions:FINE_RATE": "calc.capacity.assumptions:FINE_RATE",
    "calc.assumptions:HYDRO_ADVANCE": "calc.capacity.assumptions:HYDRO_ADVANCE",
    "calc.assumptions:LAST_SHARE": "calc.ncz.assumptions:LAST_SHARE",
    "calc.assumptions:MUST_RUN": "calc.must_run:PRICED_BY_ROW",
    "calc.assumptions:NCZ_OWN_CONSUMPTION": "calc.ncz.assumptions:NCZ_OWN_CONSUMPTION",
    "calc.assumptions:NCZ_UNDELIVERED": "calc.ncz.assumptions:NCZ_UNDELIVERED",
    "calc.assumptions:NO_FINE": "calc.capacity.assumptions:NO_FINE",
    "calc.assumptions:REFUSAL_RATE": "calc.capacity.assumptions:REFUSAL_RATE",
    "calc.assumptions:RESPONSE_REFUSAL": "calc.capacity.assumptions:RESPONSE_REFUSAL",
    "calc.capacity.records:MustRunSale": "calc.must_run:MustRunSale",
    "calc.capacity.settlement": "calc.capacity.month",
    "calc.month": "kinds.month.settling",
    "calc.ncz.records:BilateralSale": "calc.bilateral:BilateralSale",
    "calc.ncz.settlement": "calc.ncz.month",
    "calc.results:Advance": "calc.contract_rows:Advance",
    "calc.results:Balance": "calc.reconciliation:Balance",
    "calc.results:Bilateral": "calc.bilateral:Bilateral",
    "calc.results:Final": "calc.contract_rows:Final",
    "calc.results:Fine": "calc.capacity.results:Fine",
    "calc.results:FlowPoint": "calc.capacity.results:FlowPoint",
    "calc.results:MonthlyAdvance": "calc.ncz.results:MonthlyAdvance",
    "calc.results:MustRun": "calc.must_run:MustRun",
    "calc.results:NgoPrice": "calc.capacity.results:NgoPrice",
    "calc.results:Payment": "calc.reconciliation:Payment",
    "calc.results:PointTotal": "calc.capacity.results:PointTotal",
    "calc.results:RefusalKind": "calc.capacity.results:RefusalKind",
    "calc.results:RefusalSum": "calc.capacity.results:RefusalSum",
    "calc.results:Settlement": "calc.top_ups:TopUp",
    "calc.results:Surcharge": "calc.capacity.results:Surcharge",
    "calc.results:ZoneFlow": "calc.capacity.results:ZoneFlow",
    "checks.alignment": "checks.matching.alignment",
    "checks.arithmetic": "checks.rules.arithmetic",
    "checks.bodies": "checks.matching.bodies",
    "checks.content": "checks.rules.content",
    "checks.formats": "checks.readers.formats",
    "checks.gathering": "checks.readers.gathering",
    "checks.gathering:MAX_NESTING": "inputs.files.limits:MAX_NESTING",
    "checks.grids": "checks.readers.grids",
    "checks.guards": "checks.readers.guards",
    "checks.guards:check_xlsx": "checks.readers.xlsx_span:check_xlsx",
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
    "forms.library:load_library": "kinds.month.library:load_library",
    "forms.library:with_own_forms": "kinds.month.library:with_own_forms",
    "forms.sources.acts": "kinds.bookkeeping.acts",
    "forms.sources.capacity": "kinds.capacity.registries",
    "forms.sources.common": "forms.row_source",
    "forms.sources.common:Source": "forms.row_source:RowSource",
    "forms.sources.contract_lists": "kinds.capacity.contract_lists",
    "forms.sources.creditors": "kinds.creditors.answers",
    "forms.sources.invoices": "kinds.ncz.invoices",
    "forms.sources.refusals": "kinds.capacity.refusals",
    "forms.sources.summaries": "kinds.capacity.summaries",
    "forms.sources.tax_invoices": "kinds.tax_invoices.rows",
    "forms.sources:SOURCES": "kinds.month.library:SOURCES",
    "generators.docx": "generators.word.docx",
    "generators.docx_draft": "generators.word.draft",
    "generators.docx_frame": "generators.word.frame",
    "generators.paper:LARGEST_TYPE": "generators.paper:LARGEST_FONT_SIZE",
    "generators.paper:SMALLEST_TYPE": "generators.paper:SMALLEST_FONT_SIZE",
    "generators.paper:shared_out": "generators.paper:share_width",
    "generators.pdf_pages": "generators.pdf.former.pages",
    "generators.pdf_tables": "generators.pdf.former.tables",
    "generators.sheets": "generators.excel.sheets",
    "generators.sheets:BOTTOM_MARGIN_INCHES": "generators.excel.plan:BOTTOM_MARGIN_INCHES",
    "generators.sheets:Band": "generators.excel.plan:Band",
    "generators.sheets:FONT": "generators.excel.plan:FONT",
    "generators.sheets:FONT_SIZE": "generators.excel.plan:FONT_SIZE",
    "generators.sheets:FOOTER": "generators.excel.plan:FOOTER",
    "generators.sheets:LINE_POINTS": "generators.excel.plan:LINE_POINTS",
    "generators.sheets:MARGIN_INCHES": "generators.excel.plan:MARGIN_INCHES",
    "generators.sheets:TALLEST_ROW": "generators.excel.plan:TALLEST_ROW",
    "generators.upd": "generators.xml.upd",
    "generators.xls": "generators.excel.xls",
    "generators.xls_cells": "generators.excel.xls_cells",
    "generators.xls_frame": "generators.excel.xls_frame",
    "generators.xls_strings": "generators.excel.xls_strings",
    "generators.xlsx": "generators.excel.xlsx",
    "generators.xsd": "generators.xml.xsd",
    "inputs.accounts": "kinds.bookkeeping.tables",
    "inputs.answers": "kinds.month.answers",
    "inputs.capacity": "kinds.capacity.tables",
    "inputs.capacity_terms": "kinds.capacity.terms",
    "inputs.capacity_terms:MUST_RUN": "kinds.must_run:MUST_RUN",
    "inputs.cells": "inputs.tables.cells",
    "inputs.creditors": "kinds.creditors.tables",
    "inputs.dates": "inputs.tables.dates",
    "inputs.delimited": "inputs.files.delimited",
    "inputs.encodings": "inputs.files.encodings",
    "inputs.foresight": "kinds.capacity.missing_contracts",
    "inputs.formulas": "inputs.files.formulas",
    "inputs.given": "kinds.month.kept_input",
    "inputs.given:STORED_TABLES": "kinds.month.tables:KEPT_TABLES",
    "inputs.given:given_rows": "kinds.month.kept_input:kept_rows",
    "inputs.header": "inputs.tables.header",
    "inputs.hours": "inputs.tables.hours",
    "inputs.limits": "inputs.files.limits",
    "inputs.lost_revenue": "kinds.lost_revenue.tables",
    "inputs.maket": "inputs.messages.parsing",
    "inputs.metering": "kinds.metering.tables",
    "inputs.metering:read_net_flows": "kinds.districts:read_net_flows",
    "inputs.month": "kinds.month.reading",
    "inputs.ncz": "kinds.ncz.tables",
    "inputs.ncz:BILATERAL": "kinds.bilateral:BILATERAL",
    "inputs.notes": "kinds.month.notes",
    "inputs.numbers": "inputs.tables.numbers",
    "inputs.repayment": "kinds.repayment",
    "inputs.result_checks": "kinds.month.result_checks",
    "inputs.result_tables": "kinds.month.tables",
    "inputs.result_tables:RESULT_TABLES": "kinds.month.tables:OUTPUTS",
    "inputs.result_tables:ResultTable": "kinds.kind:Output",
    "inputs.results": "kinds.month.stored",
    "inputs.rows": "inputs.tables.rows",
    "inputs.sheet": "inputs.files.sheet",
    "inputs.table": "inputs.tables.table",
    "inputs.workbooks": "inputs.files.workbooks",
    "inputs.xml": "inputs.files.xml",
    "samples:KINDS": "kinds.month.tables:SAMPLES",
    "samples:Recipe": "kinds.kind:Sample",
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
