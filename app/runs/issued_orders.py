"""The documents of a finished run, as orders that can be filled again."""

from collections.abc import Iterable

from ...calc.market import ATS
from ...calc.results import Results
from ...forms.library import Library
from ...forms.manifest import Manifest
from ...forms.orders import Order, orders_for
from ...kinds.lost_revenue.reports import without_applications


def issued_orders(manifest: Manifest, results: Results, library: Library) -> list[Order]:
    """The orders of a run's documents, with those that only release 0.1 would have issued."""
    forms = {entry.form for entry in manifest.documents}
    held = {entry.identity for entry in manifest.documents}
    orders = {order.path: order for order in orders_for(results, library, forms)}
    if held - orders.keys():
        orders = _with_ats_layout(orders, held, orders_for(results, library.in_ats_layout(), forms))
    if "lr-1" in forms:  # Release 0.1 issued reports that an application had declined.
        for order in orders_for(without_applications(results), library, forms):
            if order.path in held:
                orders.setdefault(order.path, order)
    if any(entry.form == "8.1a" and entry.recipient != ATS for entry in manifest.documents):
        return [_to_participant(o) if o.layout.form == "8.1a" else o for o in orders.values()]
    return list(orders.values())


def _with_ats_layout(
    usual: dict[str, Order], held: set[str], in_ats_layout: Iterable[Order]
) -> dict[str, Order]:
    """The orders by path, with each that the folder holds in АТС's layout in place of its twin."""

    def subject(order: Order) -> tuple[object, ...]:
        layout, envelope = order.layout, order.envelope
        return layout.form, layout.variant, envelope.code, envelope.recipient, envelope.zone

    placed = {o.path: o for o in in_ats_layout if o.layout.is_placed and o.path in held}
    subjects = set(map(subject, placed.values()))
    return {path: order for path, order in usual.items() if subject(order) not in subjects} | placed


def _to_participant(order: Order) -> Order:
    """The order of form 8.1А as release 0.1 addressed it: to the participant, not to КО."""
    recipient = order.rows.first("participant")
    name = f"{order.envelope.period.first_day:%Y%m%d}_{recipient}_8.1a_{order.envelope.dated}"
    return order._replace(envelope=order.envelope._replace(recipient=recipient, name=name))
