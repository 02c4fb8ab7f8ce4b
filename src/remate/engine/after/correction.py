"""Takes cancelled trades out of every figure: prices, volumes, closes and the index (5.088)."""

from remate.engine.after.actions import adjusted_price
from remate.engine.after.news import Closed
from remate.engine.after.unsettled import parties, sessions_of
from remate.engine.book.figures import Figures
from remate.engine.day.closing import closing_price, reprice_series
from remate.engine.day.flow import reconcile
from remate.engine.day.index import in_points
from remate.engine.events import TradeKind
from remate.engine.futures.pricing import daily_method
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.prices import show_price
from remate.engine.register.trades import Trades


def recount(instrument: Instrument, gone: set[int]) -> list[Figures]:
    """The instrument's unsettled sessions as they would be without those trades. Changes nothing."""
    sessions: list[Figures] = []
    close_before = 0
    for old in sessions_of(instrument):
        has_moved = bool(sessions) and sessions[-1].close != close_before
        opening = _opening_after(instrument, sessions[-1], old, close_before) if has_moved else old.opening
        new = Figures(old.day, old.settles_on, opening, Trades(instrument.symbol, old.trades.owners))
        new.fixed_close, new.untraded_close = old.fixed_close, old.untraded_close
        new.is_quoted = old.is_quoted
        for trade in old.trades:
            if trade.number not in gone:
                new.add(trade)
        if old.closed_at:
            is_changed = len(new.trades) != len(old.trades) or new.opening != old.opening
            new.end(old.closed_at, closing_price(instrument, new, old.closed_at) if is_changed else old.close)
        sessions.append(new)
        close_before = old.close
    return sessions


def _opening_after(instrument: Instrument, before: Figures, session: Figures, old_close: int) -> int:
    """The close before it, adjusted for the corporate actions that came between (5.079)."""
    price = before.close
    if instrument.underlying is not None:
        return instrument.grid.nearest(price * session.opening, old_close)
    for action in instrument.standing.adjustments:
        if before.day < action.ex_date <= session.day:
            price = adjusted_price(instrument, price, action)
    return price


def would_move_close_or_index(instrument: Instrument, gone: set[int], closes_at: int) -> bool:
    """For a session that has not closed, the close is the one that it would have with no more trades."""
    for old, new in zip(sessions_of(instrument), recount(instrument, gone), strict=True):
        if (old.close or closing_price(instrument, old, closes_at)) != (
            new.close or closing_price(instrument, new, closes_at)
        ):
            return True
        if instrument.listing.index_shares and old.reference != new.reference:
            return True
    return False


def correct(market: Market, instrument: Instrument, gone: set[int]) -> None:
    before, after, standing = sessions_of(instrument), recount(instrument, gone), instrument.standing
    old, new = before[-1], after[-1]
    instrument.past, instrument.figures = after[:-1], new
    standing.close = new.close or new.opening
    closed = [figures for figures in after if figures.close]
    if closed and standing.method in ("a", "b", "c"):
        standing.method = daily_method(instrument, closed[-1], closed[-1].closed_at)
    instrument.set_static_base(_static_base(standing.static_base, old, new, gone))
    _return_midpoint_allowance(standing.midpoint_traded, old, gone)
    market.index.correct_previous_close(instrument, new.opening - old.opening)
    market.follow_price(instrument)
    market.note_figures(instrument.symbol)
    for was, now in zip(before, after, strict=True):
        if now.close and (len(was.trades), was.close) != (len(now.trades), now.close):
            market.tape.audience.hear(Closed(instrument.symbol, now.day, now.opening, now.close, now))
        if was.close != now.close:
            line = f"The close of {now.day} is {show_price(now.close)}, not {show_price(was.close)} (5.088)."
            market.announce(instrument.symbol, f"Closing price corrected: {instrument.symbol}", [line])
    reprice_series(market, instrument)
    reconcile(market, instrument)


def _return_midpoint_allowance(traded: dict[str, int], today: Figures, gone: set[int]) -> None:
    for trade in today.trades:
        if trade.kind is TradeKind.MIDPOINT and trade.number in gone:
            for member in parties(trade):
                traded[member] -= trade.quantity * trade.price  # 5.047.08


def _static_base(base: int, old: Figures, new: Figures, gone: set[int]) -> int:
    """10.010: a base that only cancelled trades gave does not stand."""
    gave = [trade for trade in old.trades if trade.price == base]
    standing = [trade for trade in gave if trade.number not in gone]
    if any(trade.is_opening for trade in standing):
        return base
    if base == old.opening or any(trade.is_opening for trade in gave):
        return new.opening
    return new.reference if gave and not standing else base


def publish_index(market: Market, level: int, previous_close: int) -> None:
    """Call after `correct`, with the index as it was before."""
    index, symbol = market.index, market.rules.index.symbol
    standing, hear = index.standing, market.tape.audience.hear
    if (level, previous_close) == (index.level, standing.previous_close):
        return
    if previous_close != standing.previous_close and standing.previous_day is not None:
        hear(Closed(symbol, standing.previous_day, 0, standing.previous_close, None))
    if standing.close and standing.day is not None:
        standing.close = index.level
        hear(Closed(symbol, standing.day, standing.previous_close, standing.close, None))
    market.note_figures(symbol)
    close = show_price(in_points(standing.previous_close))
    levels = f"{show_price(index.points)}, from a previous close of {close}"
    market.announce("", f"Index corrected: {symbol}", [f"After cancelled trades it is {levels} (5.088)."])
