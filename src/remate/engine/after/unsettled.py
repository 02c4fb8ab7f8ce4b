"""The trades that have not settled, which are those that can still be cancelled (5.085.01)."""

from datetime import date

from remate.engine.book.figures import Figures
from remate.engine.events import Trade, Traded
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.refusal import Refusal
from remate.engine.register.trades import IsWanted, Trades


def sessions_of(instrument: Instrument) -> list[Figures]:
    """Oldest first."""
    return [*instrument.past, instrument.figures]


def trades_of(instruments: list[Instrument], is_wanted: IsWanted, after: int = 0) -> list[Trade]:
    """Those with a wanted side and a number above `after`, by number."""
    found = [trade for trades in _kept(instruments) for trade in trades.with_side(is_wanted, after)]
    return sorted(found, key=lambda trade: trade.number)


def find_trade(market: Market, number: int) -> Traded | None:
    for trades in _kept(list(market.instruments.values())):
        trade = trades.find(number)
        if trade is not None:
            return market.tape.register.recall(trade)
    return None


def oldest_unsettled(market: Market) -> int:
    """Its number; with none, the number that the next trade will have."""
    firsts = [trades.at(0).number for trades in _kept(list(market.instruments.values()))]
    return min(firsts, default=market.tape.trades + 1)


def _kept(instruments: list[Instrument]) -> list[Trades]:
    return [figures.trades for item in instruments for figures in sessions_of(item) if figures.trades]


def unknown_trade(number: int | str) -> Refusal:
    return Refusal(
        "unknown-trade", f"trade {number} does not exist, is cancelled, or has settled", "5.085.01"
    )


def parties(trade: Trade) -> list[str]:
    return list(dict.fromkeys([trade.buyer.member, trade.seller.member]))


def settle(instrument: Instrument, today: date) -> None:
    """Trades settle at the close of their settlement day."""
    instrument.past = [figures for figures in instrument.past if figures.settles_on > today]
    oldest, standing = sessions_of(instrument)[0].day, instrument.standing
    standing.adjustments = [action for action in standing.adjustments if action.ex_date > oldest]
