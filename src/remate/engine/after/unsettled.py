"""The trades that have not settled, which are those that can still be cancelled (5.085.01)."""

from bisect import bisect_left
from datetime import date

from remate.engine.book.figures import Figures
from remate.engine.events import Traded
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.refusal import Refusal


def sessions_of(instrument: Instrument) -> list[Figures]:
    """Oldest first."""
    return [*instrument.past, instrument.figures]


def trades_of(instruments: list[Instrument]) -> list[Traded]:
    trades = [trade for item in instruments for figures in sessions_of(item) for trade in figures.trades]
    return sorted(trades, key=number_of)


def number_of(trade: Traded) -> int:
    return trade.number


def find_trade(market: Market, number: int) -> Traded | None:
    for instrument in market.instruments.values():
        for figures in sessions_of(instrument):
            trades = figures.trades
            if trades and trades[0].number <= number <= trades[-1].number:
                trade = trades[bisect_left(trades, number, key=number_of)]
                if trade.number == number:
                    return trade
    return None


def unknown_trade(number: int | str) -> Refusal:
    return Refusal(
        "unknown-trade", f"trade {number} does not exist, is cancelled, or has settled", "5.085.01"
    )


def parties(trade: Traded) -> list[str]:
    return list(dict.fromkeys([trade.buy.owner.member, trade.sell.owner.member]))


def settle(instrument: Instrument, today: date) -> None:
    """Trades settle at the close of their settlement day."""
    instrument.past = [figures for figures in instrument.past if figures.settles_on > today]
    oldest, standing = sessions_of(instrument)[0].day, instrument.standing
    standing.adjustments = [action for action in standing.adjustments if action.ex_date > oldest]
