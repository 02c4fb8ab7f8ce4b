"""Trades that need an authorization: registrations (5.055), placements and listings (5.014 to 5.018)."""

from remate.engine.day import phases
from remate.engine.day.flow import open_by_auction
from remate.engine.day.standing import Placement
from remate.engine.events import TradeKind
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.reported.deal import Deal, Procedure
from remate.engine.prices import WHOLE, show_price, to_parts
from remate.engine.refusal import Refusal


class Registration(Procedure):
    def __init__(self) -> None:
        super().__init__(phases.OFF_BOOK, "5.056", is_filtered=False)

    def check(self, instrument: Instrument, deal: Deal) -> Refusal | None:
        left = instrument.standing.registrations.get(deal.member, 0)
        if deal.quantity > left:
            sentence = f"{deal.member} has a recorded authorization for {left} of {instrument.symbol}"
            return Refusal("authorization", sentence, "5.055")
        return None

    def execute(self, market: Market, instrument: Instrument, deal: Deal) -> None:
        instrument.standing.registrations[deal.member] -= deal.quantity
        instrument.strike(deal.as_trade())


class Offering(Procedure):
    """A placement, or a listing with no public offer."""

    def __init__(self) -> None:
        super().__init__(phases.OFFERING, "5.015", is_filtered=False)

    def check(self, instrument: Instrument, deal: Deal) -> Refusal | None:
        if instrument.standing.agent != deal.member:
            sentence = f"{deal.member} is not recorded as the placing agent of {instrument.symbol}"
            return Refusal("authorization", sentence, "5.014")
        return None

    def execute(self, market: Market, instrument: Instrument, deal: Deal) -> None:
        standing, trade = instrument.standing, deal.as_trade()
        standing.agent = ""
        standing.awaits_placement = standing.is_stale = False
        if deal.kind is TradeKind.PLACEMENT:
            extra = deal.quantity * to_parts(instrument.rules.trades.overallotment_percent) // WHOLE
            standing.placement = Placement(deal.member, deal.price, extra)
        trade.sets_price = True  # 5.016
        instrument.strike(trade)
        instrument.set_static_base(deal.price)  # 10.010 I
        open_by_auction(market, instrument)
        line = (
            f"{instrument.symbol} trades from its {deal.kind.value} at {show_price(deal.price)} (5.075 V d)."
        )
        market.announce(instrument.symbol, f"Start of trading: {instrument.symbol}", [line])


class Overallotment(Procedure):
    def __init__(self) -> None:
        super().__init__(phases.OFFERING, "5.017", is_filtered=False)

    def check(self, instrument: Instrument, deal: Deal) -> Refusal | None:
        placement = instrument.standing.placement
        if placement is None or placement.member != deal.member:
            return Refusal("authorization", f"{deal.member} has registered no placement of it", "5.017")
        if deal.price != placement.price or deal.quantity > placement.extra:
            sentence = (
                f"it must be at the placement's {show_price(placement.price)}, for at most {placement.extra}"
            )
            return Refusal("overallotment", sentence, "5.017")
        return None

    def execute(self, market: Market, instrument: Instrument, deal: Deal) -> None:
        assert instrument.standing.placement is not None
        instrument.standing.placement.extra -= deal.quantity
        instrument.strike(deal.as_trade())
