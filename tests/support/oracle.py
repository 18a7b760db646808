"""docs/rules.md worked a second time, in fractions and with none of the product's code."""

from fractions import Fraction
from math import floor

KOPECK, KW = Fraction(1, 100), Fraction(1, 1000)


def half_up(value, unit):
    return floor(value / unit + Fraction(1, 2)) * unit


def spread(total, weights, unit):
    if not total:
        return dict.fromkeys(weights, Fraction(0))
    whole = sum(weights.values())
    shares = {key: half_up(total * weight / whole, unit) for key, weight in weights.items()}

    def ranked():
        return sorted(shares, key=lambda key: (-shares[key], -weights[key], key))

    residue = total - sum(shares.values())
    if residue >= 0 or -residue < shares[ranked()[0]]:
        shares[ranked()[0]] += residue
        return shares
    while residue:
        for key in [k for k in ranked() if shares[k] > unit] or [
            k for k in sorted(shares) if shares[k]
        ]:
            if residue:
                shares[key] -= unit
                residue += unit
    return shares


def _purchases(offer, peaks, free):
    active = set(peaks)
    while True:
        shares = spread(offer + sum(free[g] for g in active), {g: peaks[g] for g in active}, KW)
        negative = {g for g in active if shares[g] < free[g]}
        if not negative:
            return {g: shares[g] - free[g] if g in active else 0 for g in peaks}
        active -= negative


def _figures(rows, name):
    return {row["gtp"]: Fraction(row.get(name) or 0) for row in rows}


def settle_zone(period, zone, generation, consumption, participants):
    """Sales and purchases by point, as their five figures, and fines by pair of points."""
    roles = {row["code"]: row for row in participants}
    owner = {row["gtp"]: roles[row["participant"]] for row in generation + consumption}
    ngo = {row["gtp"] for row in generation if row["kind"] == "ngo"}
    own, selected, limit, needs, regulated, free, delivered, unfined = (
        _figures(generation, name)
        for name in "price selected limit own_needs regulated free delivered unfined".split()  # noqa: SIM905
    )
    plan, peak, bought_free = (_figures(consumption, n) for n in ("advance_peak", "peak", "free"))
    k, price = Fraction(zone["seasonal"]), Fraction(zone["price"]) * Fraction(zone["index"] or 1)
    early_k, early_price = (1, Fraction(zone["price"])) if period.endswith("-01") else (k, price)

    ahead = {}
    for g in own:
        top = min(selected[g] * (Fraction(11, 10) if g in ngo else 1), limit[g])
        rest = top - needs[g] - free[g] - (0 if g in ngo else regulated[g])
        ahead[g] = 0 if owner[g].get("no_advance") == "yes" else half_up(max(0, rest), KW)
    wanted = _purchases(sum(ahead[g] for g in own if g not in ngo), plan, bought_free)
    claims = {g: half_up(ahead[g] * (own[g] or early_price) * early_k, KOPECK) for g in own}
    debts = {g: half_up(wanted[g] * early_price * early_k, KOPECK) for g in plan}
    plain = {g: claims[g] for g in own if g not in ngo}
    if sum(plain.values()) > sum(debts.values()):
        claims |= spread(sum(debts.values()), plain, KOPECK)
    else:
        debts = spread(sum(plain.values()), debts, KOPECK)
    for plant in ngo:
        for g, share in spread(claims[plant], plan, KOPECK).items():
            debts[g] += share

    sold = {g: max(0, delivered[g] - regulated[g] - free[g]) for g in own}
    short = {g: regulated[g] - delivered[g] for g in own if regulated[g] > delivered[g]}
    bought = _purchases(sum(sold.values()) - sum(short.values()), peak, bought_free) | short
    earned = {g: half_up(sold[g] * (own[g] or price) * k, KOPECK) for g in own}
    owed = {g: half_up(volume * price * k, KOPECK) for g, volume in bought.items()}
    paid, received = dict(owed), dict(earned)
    gap = sum(earned.values()) - sum(owed.values())
    carriers = {g: peak[g] for g in peak if owed[g] > 0}
    while gap and carriers:
        shares = spread(abs(gap), carriers, KOPECK)
        after = {g: owed[g] + (share if gap > 0 else -share) for g, share in shares.items()}
        under = [g for g in after if gap < 0 and after[g] < 1]
        for g in under:
            paid[g] = 1
            gap += owed[g] - 1
            del carriers[g]
        if not under:
            paid, gap = paid | after, 0
    for g, share in spread(-gap, {g: earned[g] for g in own if g not in ngo}, KOPECK).items():
        received[g] += share

    chi = 0 if period < "2018-06" else Fraction(3, 4) if period < "2018-11" else Fraction(9, 10)
    creditors = {g: bought[g] for g in peak if owner[g].get("role") != "fsk"}
    fines = {}
    for g in own:
        lacking = chi * selected[g] - limit[g] if g in ngo else selected[g] - limit[g] - unfined[g]
        excused = spread(unfined[g], creditors, KW)
        for q, volume in spread(half_up(max(0, lacking), KW), creditors, KW).items():
            if volume or excused[q]:
                fines[g, q] = (
                    excused[q],
                    volume,
                    half_up((own[g] or price) * k * volume / 4, KOPECK),
                )

    sales = {g: (ahead[g], claims[g], sold[g], earned[g], received[g]) for g in own}
    purchases = {
        g: (wanted.get(g, 0), debts.get(g, 0), bought[g], owed[g], paid[g]) for g in bought
    }
    return sales, purchases, fines
