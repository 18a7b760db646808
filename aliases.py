"""The names that release 0.1 had, kept working for programs that import them.

Our own code and tests use only the new names. What had to be written anew is in `app/former/`,
and is imported only when a program asks for it.
"""

import sys
from collections.abc import Callable, Sequence
from functools import cache, wraps
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from inspect import signature
from types import ModuleType
from typing import Any

# What was, and what it is now: a whole module, or `module:name`. All are within `orem`.
ALIASES = {
    "app.api:calendar": "app.api_calendar:calendar",
    "app.api_exchange:demo_keys": "app.api_signing:demo_keys",
    "app.api_exchange:receive": "app.api_receiving:receive",
    "app.api_exchange:sign": "app.api_signing:sign",
    "app.api_exchange:verify": "app.api_signing:verify",
    "app.collector:not_collecting": "app.collector:making_long_lived_objects",
    "app.commands.sample:KINDS": "app.former.wording:SAMPLE_KINDS",
    "app.commands:add_press_options": "app.commands:add_rendering_options",
    "app.pages.balances:ZoneBalance": "kinds.kind:ZoneBalance",
    "app.pages.balances:balances": "app.former.settling:balances",
    "app.questionnaires": "kinds.month.questionnaires",
    "app.runs.press": "app.runs.rendering",
    "app.runs.press:press": "app.former.runs:press",
    "app.runs.spool": "app.runs.temp_files",
    "app.runs.spool:Spooled": "app.runs.temp_files:TempFile",
    "app.runs.spool:spooled": "app.runs.temp_files:write_temp_file",
    "app.terminal:count": "app.former.wording:count",
    "app.timetable": "kinds.month.timetable",
    "app.timetable:as_ics": "app.calendar_files:as_ics",
    "calc.assumptions:ANNUITY": "calc.capacity.assumptions:ANNUITY",
    "calc.assumptions:ASSUMPTIONS": "app.former.wording:ASSUMPTIONS",
    "calc.assumptions:EARLY_LETTER": "app.former.wording:EARLY_LETTER",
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
    "calc.capacity.settlement:settle_capacity": "app.former.settling:settle_capacity",
    "calc.lost_revenue.capacity:Point": "app.former.wording:Point",
    "calc.month": "kinds.month.settling",
    "calc.ncz.records:BilateralSale": "calc.bilateral:BilateralSale",
    "calc.ncz.settlement": "calc.ncz.month",
    "calc.ncz.settlement:settle_non_price_zones": "app.former.settling:settle_non_price_zones",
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
    "edo.verification:ANSWERS": "app.former.wording:ANSWERS",
    "forms.keys:BLOCK": "app.former.declarations:BLOCK",
    "forms.keys:CELL": "app.former.declarations:CELL",
    "forms.keys:COLUMN": "app.former.declarations:COLUMN",
    "forms.keys:DEADLINE": "app.former.declarations:DEADLINE",
    "forms.keys:EDITION": "app.former.declarations:EDITION",
    "forms.keys:FIELD": "app.former.declarations:FIELD",
    "forms.keys:FORM": "app.former.declarations:FORM",
    "forms.keys:INPUT": "app.former.declarations:INPUT",
    "forms.keys:INPUT_COLUMN": "app.former.declarations:INPUT_COLUMN",
    "forms.keys:TABLE": "app.former.declarations:TABLE",
    "forms.keys:VARIANT": "app.former.declarations:VARIANT",
    "forms.keys:check_keys": "app.former.declarations:check_keys",
    "forms.library:load_library": "kinds.month.library:load_library",
    "forms.library:with_own_forms": "kinds.month.library:with_own_forms",
    "forms.orders:blaming": "app.former.declarations:blaming",
    "forms.relations:with_own": "app.former.declarations:with_own",
    "forms.sources.acts": "kinds.bookkeeping.acts",
    "forms.sources.capacity": "kinds.capacity.registries",
    "forms.sources.capacity:SOURCES": "app.former.sources:CAPACITY",
    "forms.sources.common": "forms.row_source",
    "forms.sources.common:Source": "app.former.sources:Source",
    "forms.sources.contract_lists": "kinds.capacity.contract_lists",
    "forms.sources.contract_lists:SOURCES": "app.former.sources:CONTRACT_LISTS",
    "forms.sources.creditors": "kinds.creditors.answers",
    "forms.sources.creditors:SOURCES": "app.former.sources:CREDITORS",
    "forms.sources.hourly:SOURCES": "app.former.sources:HOURLY",
    "forms.sources.invoices": "kinds.ncz.invoices",
    "forms.sources.invoices:SOURCES": "app.former.sources:INVOICES",
    "forms.sources.invoices:Sums": "app.former.sources:Sums",
    "forms.sources.refusals": "kinds.capacity.refusals",
    "forms.sources.refusals:SOURCES": "app.former.sources:REFUSALS",
    "forms.sources.summaries": "kinds.capacity.summaries",
    "forms.sources.summaries:SOURCES": "app.former.sources:SUMMARIES",
    "forms.sources.tax_invoices": "kinds.tax_invoices.rows",
    "forms.sources:SOURCES": "app.former.sources:SOURCES",
    "forms.sources:Source": "app.former.sources:Source",
    "forms.sources:act_lines": "kinds.bookkeeping.acts:act_lines",
    "forms.sources:capacity": "forms.sources.capacity",
    "forms.sources:contract_lists": "forms.sources.contract_lists",
    "forms.sources:creditors": "forms.sources.creditors",
    "forms.sources:hourly": "forms.sources.hourly",
    "forms.sources:invoices": "forms.sources.invoices",
    "forms.sources:refusals": "forms.sources.refusals",
    "forms.sources:summaries": "forms.sources.summaries",
    "forms.sources:tax_invoices": "kinds.tax_invoices.rows:tax_invoices",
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
    "inputs.accounts:read_accounts": "app.former.reading:read_accounts",
    "inputs.answers": "kinds.month.answers",
    "inputs.capacity": "kinds.capacity.tables",
    "inputs.capacity:read_capacity": "app.former.reading:read_capacity",
    "inputs.capacity_terms": "kinds.capacity.terms",
    "inputs.capacity_terms:MUST_RUN": "kinds.must_run:MUST_RUN",
    "inputs.capacity_terms:TERM_TABLES": "app.former.reading:TERM_TABLES",
    "inputs.capacity_terms:capacity_month": "app.former.reading:capacity_month",
    "inputs.capacity_terms:read_terms": "app.former.reading:read_terms",
    "inputs.cells": "inputs.tables.cells",
    "inputs.creditors": "kinds.creditors.tables",
    "inputs.creditors:read_creditors": "app.former.reading:read_creditors",
    "inputs.dates": "inputs.tables.dates",
    "inputs.delimited": "inputs.files.delimited",
    "inputs.encodings": "inputs.files.encodings",
    "inputs.foresight": "kinds.capacity.missing_contracts",
    "inputs.formulas": "inputs.files.formulas",
    "inputs.given": "kinds.month.kept_input",
    "inputs.given:GIVEN_TABLES": "app.former.reading:GIVEN_TABLES",
    "inputs.given:STORED_TABLES": "kinds.month.tables:KEPT_TABLES",
    "inputs.given:given_rows": "kinds.month.kept_input:kept_rows",
    "inputs.header": "inputs.tables.header",
    "inputs.hours": "inputs.tables.hours",
    "inputs.limits": "inputs.files.limits",
    "inputs.lost_revenue": "kinds.lost_revenue.tables",
    "inputs.maket": "inputs.messages.parsing",
    "inputs.metering": "kinds.metering.tables",
    "inputs.metering:METERING_TABLES": "app.former.reading:METERING_TABLES",
    "inputs.metering:read_meters": "app.former.reading:read_meters",
    "inputs.metering:read_net_flows": "app.former.reading:read_net_flows",
    "inputs.month": "kinds.month.reading",
    "inputs.ncz": "kinds.ncz.tables",
    "inputs.ncz:BILATERAL": "kinds.bilateral:BILATERAL",
    "inputs.ncz:NON_PRICE_TABLES": "app.former.reading:NON_PRICE_TABLES",
    "inputs.ncz:NonPriceTables": "app.former.reading:NonPriceTables",
    "inputs.ncz:read_non_price": "app.former.reading:read_non_price",
    "inputs.notes": "kinds.month.notes",
    "inputs.numbers": "inputs.tables.numbers",
    "inputs.repayment": "kinds.repayment",
    "inputs.result_checks": "kinds.month.result_checks",
    "inputs.result_tables": "kinds.month.tables",
    "inputs.result_tables:RESULT_TABLES": "app.former.reading:RESULT_TABLES",
    "inputs.result_tables:ResultTable": "app.former.reading:ResultTable",
    "inputs.results": "kinds.month.stored",
    "inputs.rows": "inputs.tables.rows",
    "inputs.sheet": "inputs.files.sheet",
    "inputs.table": "inputs.tables.table",
    "inputs.workbooks": "inputs.files.workbooks",
    "inputs.xml": "inputs.files.xml",
    "samples:KINDS": "kinds.month.tables:SAMPLES",
    "samples:Period": "calc.period:Period",
    "samples:Recipe": "kinds.kind:Sample",
    "samples:Tables": "samples.parties:Tables",
    "samples:invent_applications": "samples.applications:invent_applications",
    "samples:invent_capacity": "samples.capacity:invent_capacity",
    "samples:invent_debtor": "samples.debtor:invent_debtor",
    "samples:invent_full_capacity": "samples.capacity_terms:invent_full_capacity",
    "samples:invent_lost_revenue": "samples.lost_revenue:invent_lost_revenue",
    "samples:invent_metering": "samples.metering:invent_metering",
    "samples:invent_non_price": "samples.ncz:invent_non_price",
}

# What kept its name and changed its parameters, and the function of `app.former` that takes the
# released ones, after today's function itself. It gets the calls that do not fit today's.
FORMER_CALLS = {
    "app.exchange.addresses:AddressBook.__init__": "exchange:make_address_book",
    "app.exchange.enclosing:enclose_file": "exchange:enclose_file",
    "app.exchange.packing:Packer.__init__": "exchange:make_packer",
    "app.exchange.packing:Packer.route": "exchange:route",
    "app.exchange.receiving:receive_message": "exchange:receive_message",
    "app.pages.month:Facts.__new__": "runs:make_facts",
    "app.runs.issuing:Contents.__new__": "runs:make_contents",
    "app.runs.issuing:contents_of": "runs:contents_of",
    "app.runs.issuing:fill_folder": "runs:fill_folder",
    "app.runs.issuing:issue": "runs:issue",
    "app.runs.output:Output.__init__": "runs:make_output",
    "app.runs.output:Output.finish": "runs:finish",
    "app.runs.rendering:Batch.__init__": "runs:make_batch",
    "calc.capacity.records:CapacityMonth.__init__": "records:make_capacity",
    "calc.capacity.rows:ContractRows.finals": "settling:finals",
    "calc.lost_revenue.capacity:capacity_losses": "settling:capacity_losses",
    "calc.ncz.records:NonPriceMonth.__init__": "records:make_non_price",
    "edo.mail.messages:Incoming.__new__": "exchange:make_incoming",
    "kinds.month.settling:Month.__init__": "records:make_month",
}

# A released call may fit today's parameters by their number. Then the argument at this position
# (`self` is 0) gives it away, by being of one of these classes.
_TELLTALES = {
    "app.exchange.enclosing:enclose_file": (5, {"Catalogue"}),
    "app.exchange.packing:Packer.route": (1, {"Entry"}),
    "app.exchange.receiving:receive_message": (1, {"KeyFolder"}),
    "app.runs.issuing:contents_of": (0, {"Results"}),
    "app.runs.issuing:fill_folder": (1, {"Path"}),
    "calc.capacity.records:CapacityMonth.__init__": (8, {"list", "tuple"}),
    "calc.ncz.records:NonPriceMonth.__init__": (3, {"list", "tuple"}),
    "edo.mail.messages:Incoming.__new__": (5, {"dict"}),
    "kinds.month.settling:Month.__init__": (3, {"CapacityMonth"}),
}

# What a class has lost, and the function of `app.former` that gives it for an object and a name.
FORMER_ATTRIBUTES = {
    "app.runs.rendering:Batch.spool": "runs:spool",
    "calc.capacity.records:CapacityMonth.must_run": "records:no_sales",
    "calc.capacity.rows:ContractRows.must_run": "settling:must_run_method",
    "calc.ncz.records:NonPriceMonth.bilateral": "records:no_sales",
    "kinds.capacity.tables:CapacityTables.final_columns": "reading:final_columns",
    "kinds.month.settling:Month.balances": "records:month_field",
    "kinds.month.settling:Month.capacity": "records:month_field",
    "kinds.month.settling:Month.claims": "records:month_field",
    "kinds.month.settling:Month.debts": "records:month_field",
    "kinds.month.settling:Month.given": "records:month_field",
    "kinds.month.settling:Month.inquiries": "records:month_field",
    "kinds.month.settling:Month.meters": "records:month_field",
    "kinds.month.settling:Month.net_flows": "records:month_field",
    "kinds.month.settling:Month.non_price": "records:month_field",
    "kinds.month.settling:Month.payments": "records:month_field",
}

# Named tuples of the API that have gained fields, and how many of them they unpack into.
FORMER_LENGTHS = {"app.inquiry.explaining:Explanation": 7, "kinds.kind:Event": 5}

_PREFIX = "orem."
_FORMER_MODULES = {
    _PREFIX + old.partition(":")[0]
    for old in (*ALIASES, *FORMER_CALLS, *FORMER_ATTRIBUTES, *FORMER_LENGTHS)
}
_signature = cache(signature)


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
    """Loads a module that is still there, though some of its names have left it or changed."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _answer_former_names(module, self.name)
        for path, former in _entries(FORMER_CALLS, self.name).items():
            owner, name = _owner(module, path)
            telltale = _entries(_TELLTALES, self.name).get(path)
            setattr(owner, name, _taking_former_calls(getattr(owner, name), former, telltale))
        for path, former in _entries(FORMER_ATTRIBUTES, self.name).items():
            owner, name = _owner(module, path)
            setattr(owner, name, _former_attribute(name, former))
        for name, length in _entries(FORMER_LENGTHS, self.name).items():
            _find("calc.former_tuples:shorten")(getattr(module, name), length)


class _GoneModule(SourceFileLoader):
    """Gives the very module that took its place, so that setting a name in it has its effect."""

    def exec_module(self, module: ModuleType) -> None:
        if successor := ALIASES.get(self.name.removeprefix(_PREFIX)):
            found, names = _find(successor), set(_entries(ALIASES, self.name))
            if not names.isdisjoint(dir(found)):  # There, a former name now means something else.
                _stand_in(module, found, names)
            else:
                module = sys.modules[self.name] = found
        _answer_former_names(module, self.name)
        if self.name == "orem.forms.sources":  # Here a function hid the module of the same name.
            vars(module)["tax_invoices"] = _find("forms.sources.tax_invoices:tax_invoices")


def _stand_in(module: ModuleType, successor: ModuleType, own: set[str]) -> None:
    """Give an empty module the successor's names, all but its `own`. Setting one sets both."""
    shared = {name for name in vars(successor) if not name.startswith("__")} - own

    class StandIn(ModuleType):
        def __setattr__(self, name: str, value: object) -> None:
            super().__setattr__(name, value)
            if name in shared:
                setattr(successor, name, value)

    vars(module).update({name: vars(successor)[name] for name in shared})
    module.__class__ = StandIn


def _answer_former_names(module: ModuleType, former: str) -> None:
    """Each is imported only when it is asked for, so that aliases make no cycle of imports."""
    names = _entries(ALIASES, former)
    earlier = vars(module).get("__getattr__")

    def former_name(name: str) -> object:
        if name in names:
            return _find(names[name])
        if name == "__all__":  # For `import *`.
            return [each for each in (*dir(module), *names) if not each.startswith("_")]
        if earlier:
            return earlier(name)
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

    if names:
        vars(module)["__getattr__"] = former_name


def _taking_former_calls(
    today: Callable[..., Any], former: str, telltale: tuple[int, set[str]] | None
) -> Callable[..., Any]:
    @wraps(today)
    def either(*arguments: Any, **named: Any) -> Any:
        if _is_told(arguments, telltale) or not _fits(today, arguments, named):
            released = _find(f"app.former.{former}")
            if _fits(released, (today, *arguments), named):
                return released(today, *arguments, **named)
        return today(*arguments, **named)

    return either


def _is_told(arguments: Sequence[object], telltale: tuple[int, set[str]] | None) -> bool:
    if telltale is None or len(arguments) <= telltale[0]:
        return False
    position, classes = telltale
    return any(each.__name__ in classes for each in type(arguments[position]).__mro__)


def _fits(function: Callable[..., Any], arguments: Sequence[object], named: dict[str, Any]) -> bool:
    try:
        _signature(function).bind(*arguments, **named)
    except TypeError:
        return False
    return True


def _former_attribute(name: str, former: str) -> property:
    return property(lambda self: _find(f"app.former.{former}")(self, name))


def _entries(table: dict[str, Any], module: str) -> dict[str, Any]:
    """A table's entries for the names within a module."""
    start = module.removeprefix(_PREFIX) + ":"
    return {old.removeprefix(start): new for old, new in table.items() if old.startswith(start)}


def _owner(module: ModuleType, path: str) -> tuple[object, str]:
    """The class or module that holds `Class.name` or `name`, and the name."""
    class_name, _, name = path.rpartition(".")
    return getattr(module, class_name) if class_name else module, name


def _find(path: str) -> Any:
    home, _, name = path.partition(":")
    module = import_module(_PREFIX + home)
    return getattr(module, name) if name else module
