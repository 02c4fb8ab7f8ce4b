"""The start of a business day: corporate actions, fresh figures, static bases, new series and the index."""

from datetime import date, timedelta
from typing import Final

from remate.engine.after.actions import adjusted_price, apply_due
from remate.engine.day.calendar import add_business_days
from remate.engine.day.flow import announce_static_base, reconcile
from remate.engine.futures.series import roll
from remate.engine.instrument import Instrument
from remate.engine.market import Market

_KEPT_AFTER_LAST_DAY: Final = timedelta(days=30)


def start_session(market: Market) -> None:
    day, days = market.day, market.rules.auctions.stale_days
    stale_before = add_business_days(market.rules, day.today, -days) if days else date.min
    _drop_finished(market)
    apply_due(market, day.today)
    instruments = list(market.instruments.values())
    for instrument in instruments:
        _start_symbol(market, instrument, stale_before)
    instruments += roll(market)
    market.index.rebase(instruments)
    index = market.index.standing
    index.previous_close, index.close, index.halts = market.index.level, 0, 0
    index.previous_day = index.day
    market.note_figures(market.rules.index.symbol)
    for instrument in instruments:
        market.note_figures(instrument.symbol)
        reconcile(market, instrument)


def base_on_home_close(market: Market, instrument: Instrument, price: int) -> None:
    """10.010 VII. That close is of the day before, so on an ex-date it is adjusted as ours is (V)."""
    day_before = add_business_days(market.rules, market.day.today, -1)
    for action in instrument.standing.adjustments:
        if action.ex_date > day_before:
            price = adjusted_price(instrument, price, action)
    instrument.set_static_base(price)


def _drop_finished(market: Market) -> None:
    """A symbol whose period is over stays a while, so that its orders are refused for the right reason."""
    for symbol, instrument in list(market.instruments.items()):
        last_day = instrument.standing.kept_until or instrument.standing.last_day
        if last_day is not None and last_day + _KEPT_AFTER_LAST_DAY < market.day.today:
            del market.instruments[symbol]
            if instrument.underlying is not None:
                instrument.underlying.series.remove(instrument)


def _start_symbol(market: Market, instrument: Instrument, stale_before: date) -> None:
    standing, ended = instrument.standing, instrument.figures
    if ended.trades:
        standing.last_trade_day = ended.day
    if ended.closed_at:
        instrument.past.append(ended)
    can_go_stale = stale_before != date.min and instrument.underlying is None
    standing.is_stale = can_go_stale and (standing.is_stale or standing.last_trade_day < stale_before)
    standing.bans_short_sales = False
    standing.midpoint_traded = {}
    standing.range_changes = [change for change in standing.range_changes if change.end > market.tape.now]
    instrument.figures = market.new_figures(instrument.symbol, standing.close)
    instrument.set_static_base(standing.close)  # 10.010 II and V
    if standing.home_close:
        base_on_home_close(market, instrument, standing.home_close)
        announce_static_base(market, instrument)
        standing.home_close = 0
