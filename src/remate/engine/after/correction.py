"""Takes cancelled trades out of every figure: prices, volumes, closes and the index (5.088)."""

from remate.engine.after.news import Closed
from remate.engine.after.unsettled import sessions_of
from remate.engine.book.figures import Figures
from remate.engine.day.closing import closing_price
from remate.engine.day.flow import reconcile
from remate.engine.day.index import in_points
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.prices import show_price


def recount(instrument: Instrument, gone: set[int]) -> list[Figures]:
    """The instrument's unsettled sessions as they would be without those trades. Changes nothing."""
    sessions: list[Figures] = []
    close_before = 0
    for old in sessions_of(instrument):
        # A session opens at the close before it, unless a corporate action came between.
        follows_on = bool(sessions) and old.opening == close_before
        new = Figures(old.day, old.settles_on, sessions[-1].close if follows_on else old.opening)
        new.fixed_close, new.untraded_close = old.fixed_close, old.untraded_close
        for trade in old.trades:
            if trade.number not in gone:
                new.add(trade)
        if old.closed_at:
            is_changed = len(new.trades) != len(old.trades) or new.opening != old.opening
            new.end(old.closed_at, closing_price(instrument, new, old.closed_at) if is_changed else old.close)
        sessions.append(new)
        close_before = old.close
    return sessions


def would_move_close_or_index(instrument: Instrument, gone: set[int]) -> bool:
    """For a session that has not closed, the close is the one that it would have now (5.086)."""
    now = instrument.tape.now
    for old, new in zip(sessions_of(instrument), recount(instrument, gone), strict=True):
        if (old.close or closing_price(instrument, old, now)) != (
            new.close or closing_price(instrument, new, now)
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
    lost = {trade.price for trade in old.trades} - {trade.price for trade in new.trades}
    if standing.static_base == old.opening:
        standing.static_base = new.opening
    elif standing.static_base in lost:
        standing.static_base = new.reference
    instrument.draw_ranges()
    market.index.correct_previous_close(instrument, new.opening - old.opening)
    market.follow_price(instrument)
    market.note_figures(instrument.symbol)
    for was, now in zip(before, after, strict=True):
        if now.close and (len(was.trades), was.close) != (len(now.trades), now.close):
            market.tape.audience.hear(Closed(instrument.symbol, now.day, now.opening, now.close, now))
        if was.close != now.close:
            line = f"The close of {now.day} is {show_price(now.close)}, not {show_price(was.close)} (5.088)."
            market.announce(instrument.symbol, f"Closing price corrected: {instrument.symbol}", [line])
    reconcile(market, instrument)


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
