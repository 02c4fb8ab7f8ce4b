"""Turns events into the facts that the journal keeps."""

from remate.engine.after.news import Addressed, Closed, Exercised, TradeCancelled
from remate.engine.day.phases import public_name
from remate.engine.events import Announced, Event, StatusChanged, Traded
from remate.engine.market import Market
from remate.engine.prices import show_price
from remate.gateway.clearing.events import MemberNews
from remate.gateway.marketdata.status import explain_status
from remate.gateway.stored import facts


def fact_of(market: Market, event: Event) -> facts.Fact | None:
    now = market.tape.now
    if isinstance(event, Traded):
        return _trade(market, event)
    if isinstance(event, StatusChanged) and event.symbol:
        instrument = market.instruments[event.symbol]
        low, high = instrument.ranges.static_low, instrument.ranges.static_high
        phase, note = public_name(instrument.phase), explain_status(market, instrument)
        place = (market.tape.folios, market.tape.trades)
        return facts.StatusFact(now, event.symbol, phase, low, high if low else 0, note, *place)
    if isinstance(event, Announced):
        return facts.NoticeFact(now, "public", event.symbol, event.headline, event.lines)
    if isinstance(event, Addressed):
        return facts.NoticeFact(now, event.to, "", event.headline, event.lines)
    if isinstance(event, MemberNews):
        return facts.NoticeFact(now, f"member {event.member}", "", event.headline, event.lines)
    if isinstance(event, Closed):
        figures = event.figures
        if figures is None:
            return facts.CloseFact(now, event.symbol, event.day, event.previous, event.close, is_index=True)
        prices = (figures.open, figures.high, figures.low, figures.vwap)
        return facts.CloseFact(now, event.symbol, event.day, event.previous, event.close, *prices)
    if isinstance(event, TradeCancelled):
        return _cancellation(now, event)
    if isinstance(event, Exercised):
        notice, amount = event.exercise, show_price(event.amount)
        stated = (notice.member, notice.account, notice.symbol, notice.quantity)
        return facts.ExerciseFact(now, *stated, event.close, amount)
    return None


def _trade(market: Market, trade: Traded) -> facts.TradeFact:
    instrument = market.instruments[trade.symbol]
    return facts.TradeFact(
        trade.time,
        trade.number,
        trade.symbol,
        trade.kind,
        trade.quantity,
        trade.price,
        trade.buy.owner.member,
        trade.buy.id,
        trade.sell.owner.member,
        trade.sell.id,
        0 if trade.taker is None else trade.taker.id,
        trade.sets_price,
        instrument.figures.settles_on,
        None if trade.sell.is_plain else trade.sell.terms.short,
        instrument.underlying is not None,
        instrument.size,
    )


def _cancellation(now: int, event: TradeCancelled) -> facts.CancellationFact:
    trade = event.trade
    what = (trade.number, trade.symbol, event.day, trade.quantity, trade.price)
    members = (trade.buy.owner.member, trade.sell.owner.member)
    return facts.CancellationFact(now, *what, *members, event.reason, event.payers, event.fee)
