"""Applications, and the inquiries that come with replacing a guaranteeing supplier."""

from decimal import Decimal
from itertools import islice
from random import Random

from ..calc.creditors import AGREEMENTS
from ..calc.period import MONTHS, Period
from ..calc.rates import NGO_TRADES_FROM
from .parties import BUYERS, SELLERS, Row, Tables, companies, settings

_NAME = "Фамилия И. О."  # The sample names no people.
_SIGNER = {"position": "Генеральный директор", "signer": _NAME}


def invent_applications(period: Period, participants: int, random: Random) -> Tables:
    applicant, replaced = islice(companies({"S": BUYERS["S"]}, random, 10_001), 2)
    sellers = list(islice(companies(SELLERS, random, 1), participants - 2))
    day = period.day(25)
    own = {"participant": applicant["code"], "date": day}
    points = [
        {"gtp": f"P{replaced['code']}{n}", "gtp_name": f"{replaced['name']}, {part}"}
        for n, part in enumerate(("северная зона", "южная зона"), start=1)
    ]
    grounds = f"конкурс от {period.first_day:%d.%m.%Y}, заменяемый ГП: {replaced['name']}"
    act = {"annex": "2", "act": f"{period.year}/117", "registration_number": "2.3.0417"}
    act |= {"grounds": "изменение расчетной модели электроэнергетической системы"}
    place = {
        "gtp_type": "ГТП потребления",
        "grid": "вторая, ОЭС Сибири",
        "region": "Омская область",
    }
    plant = {"plant": "Блок 1 ПГУ-230", "location": "г. Примерный", "tax_rate": 17}
    plant |= {"participant": sellers[0]["code"], "date": day, "gtp": f"G{sellers[0]['code']}1"}
    former = {"replaced": replaced["name"], "replaced_full_name": replaced["full_name"]}
    is_agreed = AGREEMENTS[0] <= day <= AGREEMENTS[1]
    inquiry = {"date": day, "last_period": str(period.previous)}
    return {
        "settings": settings(period),
        "participants": [applicant, replaced, *sellers],
        "form_x3": [
            own | point | _SIGNER | {"number": "14/2", "grounds": grounds} for point in points
        ],
        "form_5g": [
            own | points[0] | _SIGNER | former | {"organisation_type": "гарантирующим поставщиком"}
        ],
        "form_8_1a": [
            own | act | place | point | {"digital_code": f"55010{n}", "nodes": f"4010{n}, 4020{n}"}
            for n, point in enumerate(points)
        ],
        "form_129_1": [plant] if day >= NGO_TRADES_FROM else [],
        "form_8_1a_notice": [
            own
            | point
            | {"annex": act["annex"], "act": act["act"], "agreed_on": period.day(23)}
            | {"effective_on": period.day(1, months_later=1)}
            for point in points
        ],
        **_new_plant_notices(plant, sellers[0], [applicant, replaced], period),
        "inquiries": [
            inquiry | {"participant": replaced["code"], "ground": "grid_company"},
            inquiry | own | {"ground": "agreement" if is_agreed else "grid_company"},
        ],
        "debts": _debts(replaced["code"], ["ATS", *(s["code"] for s in sellers)], period, random),
    }


def _new_plant_notices(plant: Row, seller: Row, buyers: list[Row], period: Period) -> Tables:
    """A deferral of a plant selected by КОМ НГО, and the end of another's contract for losses."""
    named = {name: plant[name] for name in ("date", "plant", "gtp")}
    deferral = named | {"deferred": "start", "new_start": period.day(1, months_later=12)}
    signed = {"supplier": seller["full_name"], "contract_date": period.day(1, months_later=-36)}
    sent = deferral | signed | {"received_on": period.day(25)}
    ended = named | signed | {"plant": "Блок 2 ПГУ-230", "gtp": f"G{seller['code']}2"}
    return {
        "form_deferral_intent": [
            deferral
            | _SIGNER
            | {"participant": seller["code"], "start": period.day(1, months_later=6)}
        ],
        "form_deferral": [
            sent | {"participant": party["code"], "contract": f"KOMN-{number:03}"}
            for number, buyer in enumerate(buyers, start=1)
            for party in (seller, buyer)
        ],
        "form_termination": [
            ended
            | {"participant": seller["code"], "contract": "KOMN-FSK-002"}
            | {"ended_on": period.first_day}
        ],
    }


def _debts(debtor: str, creditors: list[str], period: Period, random: Random) -> list[Row]:
    kinds: list[Row] = [
        {"due": period.day(21)},
        {"due": period.day(21), "late_fee": True},
        {"due": period.day(21, months_later=3), "rescheduled": True},
    ]
    return [
        {"participant": debtor, "creditor": creditor, "period": str(period.previous)}
        | {
            "contract": f"D-{number:03}-{index}",
            "amount": Decimal(random.randrange(10**9)).scaleb(-2),
        }
        | kind
        for number, creditor in enumerate(creditors, start=1)
        for index, kind in enumerate(kinds[: 1 + (number + 1) % 3], start=1)
    ]


def lost_revenue_request(seller: Row, gtp: str, period: Period) -> Row:
    hours = f"с {period.day(10):%d/%m/%y} по {period.day(11):%d/%m/%y}, с 00-01 по 23-00"
    return {
        "participant": seller["code"],
        "date": period.day(25, months_later=1),
        "chairman": _NAME,
        "greeting": "Имя Отчество",
        "station": f"S{seller['code']}",
        "gtp": gtp,
        "price_zone": "Европа",
        "reason": "Неотложный ремонт блока после некачественного ремонта подрядчиком",
        "claimed_period": f"{MONTHS[period.month - 1]} {period.year} г.",
        **dict.fromkeys(("capacity_revenue", "capacity_obligations"), "производить"),
        **dict.fromkeys(("regulated_hours", "balancing_hours", "day_ahead_hours"), hours),
        "postal_address": seller["address"],
        "okpo": "00000017",
        "bank": "АО «Примерный банк»",
        "account": "40702810000000000001",
        "correspondent_account": "30101810000000000001",
        "bik": "049900001",
        "bank_inn": "9900999990",
        "bank_kpp": "990001001",
        "bank_ogrn": "1029900000001",
        "bank_address": "г. Примерный, Банковская ул., д. 1",
        "signer": f"Генеральный директор {_NAME}",
    }
