"""The end of an auction: its trades, and the static base that it leaves."""

from remate.engine.auction.ladder import Indication
from remate.engine.day.phases import Phase
from remate.engine.events import Traded, TradeKind
from remate.engine.instrument import Instrument
from remate.engine.orders.order import Side


def uncross(instrument: Instrument) -> None:
    standing, indication = instrument.standing, instrument.indication()
    call, breach = standing.call, standing.breach
    assert call is not None
    standing.call = standing.breach = None
    instrument.watch_auction(False)
    if indication is not None:
        _allocate(instrument, indication, call.phase is Phase.OPENING_AUCTION)
        if call.phase is not Phase.VOLATILITY_AUCTION:  # 10.010 IV
            instrument.set_static_base(indication.price)
    elif breach is not None:
        # 10.010 VI: a void auction after a static suspension.
        best = (instrument.bids if breach.side is Side.BUY else instrument.asks).best
        if best is not None:
            instrument.set_static_base(best.price)


def _allocate(instrument: Instrument, indication: Indication, is_opening: bool) -> None:
    """5.072 III to V: by price, then time, and all at one price."""
    left, price = indication.volume, indication.price
    sets_price = instrument.grid.sets_price(left, price)
    reference = instrument.figures.reference
    while left:
        buy, sell = instrument.bids.first(), instrument.asks.first()
        trade = Traded(TradeKind.AUCTION, buy, sell, min(buy.left, sell.left, left), price)
        trade.sets_price = sets_price
        trade.is_opening, trade.reference = is_opening, reference
        instrument.strike(trade)
        left -= trade.quantity
    for side in (instrument.bids, instrument.asks):
        if side.best is not None:
            side.refill(side.first())  # an iceberg takes part with its whole size
    if sets_price:
        instrument.standing.is_stale = False
