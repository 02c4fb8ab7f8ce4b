"""Exception trades, by which an ETF's units are created or cancelled (5.053 to 5.054.03)."""

from remate.engine.day import phases
from remate.engine.events import TradeKind
from remate.engine.instrument import Instrument
from remate.engine.orders.reported.deal import Deal, Procedure, is_near
from remate.engine.prices import divide, show_percent, show_price, to_parts
from remate.engine.refusal import Refusal


class ExceptionTrade(Procedure):
    def __init__(self) -> None:
        super().__init__(phases.EXCEPTION, "5.054.01", is_filtered=True, is_on_tick=False)

    def check(self, instrument: Instrument, deal: Deal) -> Refusal | None:
        if instrument.listing.kind != "etf":
            return Refusal(
                "exception", f"exception trades are for ETFs, and {instrument.symbol} is none", "5.053"
            )
        end = deal.end or instrument.tape.now
        if not deal.start <= end <= instrument.tape.now:
            return Refusal("exception", "the period must have ended, and not before it began", "5.054")
        total = count = 0
        for trade in instrument.figures.trades.newest_first(deal.start):
            if trade.is_lit and trade.time <= end:
                weight = trade.quantity if deal.kind is TradeKind.EXCEPTION_VWAP else 1
                total += trade.price * weight
                count += weight
        parts = to_parts(instrument.rules.trades.exception_percent)
        if not count:
            return Refusal("exception", "the period has no trade of today to average", "5.054")
        if not is_near(deal.price, total, count, parts):
            sentence = f"the price must be within {show_percent(parts)} of {show_price(divide(total, count))}"
            return Refusal("exception", sentence, "5.054.02")
        return None
