"""Every event that the regulations count a term from, with those terms."""

from ...language import tr_constant
from ..creditors import AGREEMENTS
from .terms import DayOfMonth, Days, Months, NextMonth, Term, Trigger, WorkingDays

_FINANCIAL = "Регламент 16"
_STATUS = "Положение о порядке получения статуса субъекта оптового рынка"
_AGENCY = "Договор коммерческого представительства (прил. Д 18.1), п. 1.1"

_BY_THE_20TH_BEFORE = DayOfMonth(day=20, months_later=-1)
_GAS_PAPERS = (
    Term(
        length=_BY_THE_20TH_BEFORE,
        what=tr_constant("КО must have the seller's notice of tax rates"),
        clause=f"{_FINANCIAL}, прил. 129, п. 4",
        form="129.1",
    ),
    Term(
        length=_BY_THE_20TH_BEFORE,
        what=tr_constant("КО must have the seller's papers on the fee for the gas connection"),
        clause=f"{_FINANCIAL}, прил. 129, п. 5",
    ),
)

_REPLACEMENT = (
    Trigger(
        name="agreement-received",
        about=tr_constant("Совет рынка gets the agreement that hands over a supplier's functions"),
        terms=(
            Term(
                length=WorkingDays(2),
                what=tr_constant("Совет рынка asks ЦФР about the supplier's debts"),
                clause=f"{_FINANCIAL}, п. 23.7.1",
            ),
            Term(
                length=WorkingDays(15),
                what=tr_constant("Совет рынка reports the debts to the federal body"),
                clause=f"{_FINANCIAL}, п. 23.7.3",
            ),
        ),
        in_force=AGREEMENTS,
    ),
    Trigger(
        name="inquiry-received",
        about=tr_constant("ЦФР gets Совет рынка's inquiry about that supplier's debts"),
        terms=(
            Term(
                length=WorkingDays(10),
                what=tr_constant("ЦФР sends Совет рынка the creditors' registry"),
                clause=f"{_FINANCIAL}, п. 23.7.2",
                form="108",
            ),
        ),
        in_force=AGREEMENTS,
    ),
    Trigger(
        name="applicant-approved",
        about=tr_constant("The federal body decides that the applicant meets the requirements"),
        terms=(
            Term(
                length=WorkingDays(10),
                what=tr_constant(
                    "The applicant sends КО its application, with a copy of the decision"
                ),
                clause=f"{_STATUS}, прил. 2, п. 5.4.1",
                form="x3",
            ),
        ),
        in_force=AGREEMENTS,
    ),
    Trigger(
        name="status-decided",
        about=tr_constant("The federal body decides to give the applicant the supplier's status"),
        terms=(
            Term(
                length=WorkingDays(3),
                what=tr_constant("Совет рынка sends ЦФР a letter with a copy of the decision"),
                clause=f"{_FINANCIAL}, п. 23.7.4",
            ),
            Term(
                length=DayOfMonth(day=1, months_later=1),
                what=tr_constant("The applicant may trade from this day at the earliest"),
                clause=f"{_STATUS}, прил. 2, п. 5.4.2",
                kind="start",
            ),
        ),
        in_force=AGREEMENTS,
    ),
    Trigger(
        name="status-granted",
        about=tr_constant("The applicant gets the supplier's status"),
        terms=(
            Term(
                length=Months(2),
                what=tr_constant(
                    "The applicant makes its transmission contracts and sends КО form 11"
                ),
                clause=f"{_STATUS}, прил. 2, п. 5.4.3",
            ),
        ),
        in_force=AGREEMENTS,
    ),
    Trigger(
        name="trading-began",
        about=tr_constant("The applicant begins to trade at the points"),
        terms=(
            Term(
                length=Months(6),
                what=tr_constant("The applicant proves that its metering meets the requirements"),
                clause=f"{_STATUS}, прил. 2, п. 5.4.3",
            ),
            Term(
                length=Months(6),
                what=tr_constant("The applicant updates its registration"),
                clause=f"{_STATUS}, прил. 2, п. 5.4.3",
            ),
        ),
        in_force=AGREEMENTS,
    ),
    Trigger(
        name="grid-status-granted",
        about=tr_constant("A grid company gets the supplier's status"),
        terms=(
            Term(
                length=Days(2),
                what=tr_constant("Совет рынка asks ЦФР about the former supplier's debts"),
                clause=f"{_FINANCIAL}, п. 23.1.1",
            ),
            Term(
                length=Days(24),
                what=tr_constant("ЦФР sends Совет рынка the creditors' registry"),
                clause=f"{_FINANCIAL}, п. 23.1.2",
                form="108",
            ),
        ),
    ),
    Trigger(
        name="update-requested",
        about=tr_constant("ЦФР gets Совет рынка's inquiry for an updated creditors' registry"),
        terms=(
            Term(
                length=WorkingDays(2),
                what=tr_constant("ЦФР sends Совет рынка the updated creditors' registry"),
                clause=f"{_FINANCIAL}, п. 23.2.2",
                form="108",
            ),
        ),
    ),
)

_POINTS = (
    Trigger(
        name="points-submitted",
        about=tr_constant("СО gets the papers for agreeing the applicant's points"),
        terms=(
            Term(
                length=WorkingDays(15),
                what=tr_constant("СО agrees the points, and draws up form 8.1А if it is needed"),
                clause=f"{_STATUS}, п. 2.6.4.1",
                form="8.1a",
            ),
        ),
    ),
    Trigger(
        name="points-refused",
        about=tr_constant("КО gets СО's refusal to agree the points"),
        terms=(
            Term(
                length=WorkingDays(2),
                what=tr_constant("КО sends the applicant a copy of the refusal"),
                clause=f"{_STATUS}, п. 2.6.4.1",
            ),
        ),
    ),
    Trigger(
        name="details-requested",
        about=tr_constant("КО gets СО's request for further information"),
        terms=(
            Term(
                length=WorkingDays(3),
                what=tr_constant(
                    "КО asks the applicant, if the papers that it holds are not enough"
                ),
                clause=f"{_STATUS}, п. 2.6.4.1",
            ),
        ),
    ),
    Trigger(
        name="details-prepared",
        about=tr_constant("КО has prepared that information from the papers that it holds"),
        terms=(
            Term(
                length=WorkingDays(1),
                what=tr_constant("КО sends the information to СО"),
                clause=f"{_STATUS}, п. 2.6.4.1",
            ),
        ),
    ),
    Trigger(
        name="applicant-asked",
        about=tr_constant("КО sends the applicant its request for that information"),
        terms=(
            Term(
                length=Days(90),
                what=tr_constant("The applicant answers, unless the request names an earlier day"),
                clause=f"{_STATUS}, п. 2.6.4.1",
            ),
        ),
    ),
    Trigger(
        name="8.1a-received",
        about=tr_constant("КО gets form 8.1А signed by СО"),
        terms=(
            Term(
                length=WorkingDays(3),
                what=tr_constant("КО signs the form"),
                clause=f"{_STATUS}, п. 4.2.9",
                form="8.1a",
            ),
        ),
    ),
    Trigger(
        name="8.1a-agreed",
        about=tr_constant("Form 8.1А has the signatures of both СО and КО"),
        terms=(
            Term(
                length=WorkingDays(3),
                what=tr_constant("КО tells the participant when the change takes effect"),
                clause=f"{_STATUS}, п. 4.2.9",
                form="8.1a-notice",
            ),
        ),
    ),
    Trigger(
        name="name-changed",
        about=tr_constant("A participant's new name is entered in the register"),
        terms=(
            Term(
                length=WorkingDays(10),
                what=tr_constant("КО draws up form 8А to the acts on the points"),
                clause=f"{_STATUS}, п. 4.1.6",
            ),
        ),
    ),
    Trigger(
        name="acts-signed",
        about=tr_constant("All parties have signed the acts with the new name"),
        terms=(
            Term(
                length=NextMonth(cutoff=20),
                what=tr_constant("The acts take effect"),
                clause=f"{_STATUS}, п. 4.1.6",
                kind="start",
            ),
        ),
    ),
)

_PAPER_COPIES = (
    Trigger(
        name="paper-notices-requested",
        about=tr_constant(
            "КО gets a written request for notices or registries of capacity on paper"
        ),
        terms=(
            Term(
                length=WorkingDays(7),
                what=tr_constant("КО sends the paper copies"),
                clause=f"{_FINANCIAL}, п. 13.1.7",
            ),
        ),
    ),
    Trigger(
        name="paper-invoices-requested",
        about=tr_constant("ЦФР gets a request for final invoices of a non-price zone on paper"),
        terms=(
            Term(
                length=Days(5),
                what=tr_constant("ЦФР provides the paper invoices"),
                clause=f"{_FINANCIAL}, п. 7.6",
                form="29b",
            ),
        ),
    ),
)

_NEW_PLANTS = (
    Trigger(
        name="ngo-first-limit",
        about=tr_constant(
            "The first month begins in which an НГО plant's limit of supply is not 0"
        ),
        terms=_GAS_PAPERS,
    ),
    Trigger(
        name="ngo-year",
        about=tr_constant("An НГО plant's year of delivery begins"),
        terms=_GAS_PAPERS,
    ),
    Trigger(
        name="ngo-start",
        about=tr_constant("An НГО plant is to begin delivery, by the Government's decision"),
        terms=(
            Term(
                length=Days(0),
                what=tr_constant("The seller tells its agent that it means to defer the start"),
                clause=_AGENCY,
                form="deferral-intent",
            ),
            Term(
                length=DayOfMonth(day=1, months_later=18),
                what=tr_constant(
                    "A limit of 0 together with unpaid fines ends the contract for losses (as"
                    " worded from 2017-11-01)"
                ),
                clause="Договор КОМ НГО в целях компенсации потерь (прил. Д 18.5.3), п. 8.3",
                form="termination",
                kind="start",
            ),
        ),
    ),
    Trigger(
        name="ngo-latest-start",
        about=tr_constant(
            "The last day to which the Government lets the whole delivery be deferred"
        ),
        terms=(
            Term(
                length=Days(0),
                what=tr_constant(
                    "The seller tells its agent that it means to defer 25% of the volume"
                ),
                clause=_AGENCY,
                form="deferral-intent",
            ),
        ),
    ),
    Trigger(
        name="deferral-received",
        about=tr_constant("The agent gets the seller's notice that it means to defer"),
        terms=(
            Term(
                length=WorkingDays(5),
                what=tr_constant("The agent notifies the parties, or returns the seller's notice"),
                clause=_AGENCY,
                form="deferral",
            ),
        ),
    ),
)

TRIGGERS = {each.name: each for each in (*_REPLACEMENT, *_POINTS, *_PAPER_COPIES, *_NEW_PLANTS)}
