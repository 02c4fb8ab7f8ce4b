"""Crosses by format (5.037 to 5.041)."""

from remate.engine.book.matching import take
from remate.engine.day import phases
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.order import Status
from remate.engine.orders.reported.deal import Deal, Procedure
from remate.engine.prices import WHOLE, show_price, to_parts
from remate.engine.refusal import Refusal


class Cross(Procedure):
    def __init__(self) -> None:
        super().__init__(phases.CROSS, "5.038", is_filtered=True)

    def check(self, instrument: Instrument, deal: Deal) -> Refusal | None:
        rules, ranges, average = instrument.rules.trades, instrument.ranges, instrument.listing.avg_volume
        most = rules.cross_max_quantity or deal.quantity
        if average and rules.cross_volume_percent:
            most = min(most, average * to_parts(rules.cross_volume_percent) // WHOLE)
        if deal.quantity > most:
            return Refusal("cross-size", f"a cross of {instrument.symbol} may be for at most {most}", "5.041")
        ranges.refresh(instrument.figures, instrument.tape.now)
        bid, ask = instrument.bids.best, instrument.asks.best
        # 5.039: it must first serve the better orders, so they too must be inside.
        highest = deal.price if bid is None else max(deal.price, bid.price)
        lowest = deal.price if ask is None else min(deal.price, ask.price)
        if lowest < ranges.low or highest > ranges.high:
            outside = show_price(lowest if lowest < ranges.low else highest)
            return Refusal("range", f"it would trade at {outside}, outside the price ranges", "5.041")
        return None

    def execute(self, market: Market, instrument: Instrument, deal: Deal) -> None:
        take(instrument, deal.buy, deal.price - 1)
        take(instrument, deal.sell, deal.price + 1)
        trade = deal.as_trade()
        if trade.quantity:
            trade.sets_price = instrument.grid.sets_price(trade.quantity, trade.price)
            instrument.strike(trade)
        for leg in (deal.buy, deal.sell):
            if leg.status is Status.OPEN:
                instrument.end(leg, Status.CANCELLED, "cross: the other leg went to better orders (5.039)")
