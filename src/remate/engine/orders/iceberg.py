"""Hidden volume (5.029.01 II). The book does the showing and refilling."""

from remate.engine.instrument import Instrument
from remate.engine.orders.order import Order
from remate.engine.prices import WHOLE, show_percent, to_parts
from remate.engine.refusal import Refusal


def check(instrument: Instrument, order: Order) -> Refusal | None:
    least = to_parts(instrument.rules.orders.iceberg_percent)
    if order.show % instrument.grid.lot:
        return Refusal(
            "lot", f"the shown quantity is not a multiple of the lot, {instrument.grid.lot}", "5.013"
        )
    if order.show and order.show * WHOLE < order.quantity * least:
        return Refusal(
            "iceberg", f"an iceberg must show at least {show_percent(least)} of its quantity", "5.029.01 II"
        )
    return None
