"""The events of the back office."""

from datetime import date

from remate.engine.after.files import Action, Claim, Exercise
from remate.engine.book.figures import Figures
from remate.engine.events import Event, Traded


class TradeCancelled(Event):
    def __init__(self, trade: Traded, day: date, reason: str, payers: list[str], fee: int) -> None:
        self.symbol = trade.symbol
        self.trade = trade
        self.day = day
        self.reason = reason
        self.payers = payers  # the members that each owe the fee (5.089)
        self.fee = fee


class ClaimMoved(Event):
    """The members on either side of these trades are to hear how their claim stands."""

    def __init__(self, claim: Claim, trades: list[Traded]) -> None:
        self.symbol = ""
        self.claim = claim
        self.trades = trades


class Addressed(Event):
    """A notice that is not public: for the "staff" or the "regulator"."""

    def __init__(self, to: str, headline: str, lines: list[str]) -> None:
        self.symbol = ""
        self.to = to
        self.headline = headline
        self.lines = lines


class Closed(Event):
    """A session's closing price is set, or corrected."""

    def __init__(self, symbol: str, day: date, previous: int, close: int, figures: Figures | None) -> None:
        self.symbol = symbol
        self.day = day
        self.previous = previous
        self.close = close
        self.figures = figures  # None for the index


class Adjusted(Event):
    def __init__(self, action: Action, before: int, after: int) -> None:
        self.symbol = action.symbol
        self.action = action
        self.before = before
        self.after = after


class Exercised(Event):
    """`close` is the underlying's, and `amount` the intrinsic value of all the warrants."""

    def __init__(self, exercise: Exercise, close: int, amount: int) -> None:
        self.symbol = exercise.symbol
        self.exercise = exercise
        self.close = close
        self.amount = amount
