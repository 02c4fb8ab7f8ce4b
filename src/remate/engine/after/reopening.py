"""Starts a security's day again, for an action that is recorded on its own ex-date (5.079, 5.081)."""

from msgspec.structs import replace

from remate.engine.day.flow import open_by_auction, reconcile
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.refusal import Refusal


def check(market: Market, instrument: Instrument) -> Refusal | None:
    """5.079: the adjusted price is the opening price, so no trade or close of that day may precede it."""
    for each in _with_series(market, instrument):
        if each.figures.trades or each.figures.close:
            done = "closed" if each.figures.close else "traded"
            sentence = f"{each.symbol} has {done} today, so the ex-date must be a later business day"
            return Refusal("ex-date", sentence, "5.079")
    return None


def reopen(market: Market, instrument: Instrument, coupon: Instrument | None) -> None:
    """Call once the closes are adjusted and the books are empty."""
    adjusted = _with_series(market, instrument)
    for each in adjusted:
        _start_from_close(market, each)
    market.index.rebase(list(market.instruments.values()))  # before any price is taken for a move
    for each in adjusted if coupon is None else [*adjusted, coupon]:
        market.note_figures(each.symbol)
        if each.underlying is None and each.standing.call is None:
            open_by_auction(market, each)
        else:
            reconcile(market, each)


def _with_series(market: Market, instrument: Instrument) -> list[Instrument]:
    return [instrument, *(series for series in instrument.series if not market.is_over(series))]


def _start_from_close(market: Market, instrument: Instrument) -> None:
    standing = instrument.standing
    instrument.figures = market.new_figures(instrument.symbol, standing.close)
    instrument.set_static_base(standing.close)  # 10.010 V
    standing.breach = None  # its order is gone, and a void auction must not undo the new base
    if standing.call is not None:
        standing.call = replace(standing.call, base=standing.close)
