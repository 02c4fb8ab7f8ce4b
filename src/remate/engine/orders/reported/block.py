"""Blocks (5.057 to 5.059.01)."""

from remate.engine.day import phases
from remate.engine.instrument import Instrument
from remate.engine.orders.reported.deal import Deal, Procedure, is_near
from remate.engine.prices import show_percent, show_price, to_parts, to_price
from remate.engine.refusal import Refusal


class Block(Procedure):
    def __init__(self) -> None:
        super().__init__(phases.OFF_BOOK, "5.058", is_filtered=True)

    def check(self, instrument: Instrument, deal: Deal) -> Refusal | None:
        return check_block(instrument, deal.quantity, deal.price)


def check_block(instrument: Instrument, quantity: int, price: int) -> Refusal | None:
    rules, reference = instrument.rules.trades, instrument.figures.reference
    least, parts = to_price(rules.block_min_amount), to_parts(rules.block_percent)
    if quantity * price < least:
        return Refusal("block", f"a block must be of at least {show_price(least)} pesos", "5.059")
    if not is_near(price, reference, 1, parts):
        return Refusal(
            "block", f"a block must be within {show_percent(parts)} of {show_price(reference)}", "5.059"
        )
    return None
