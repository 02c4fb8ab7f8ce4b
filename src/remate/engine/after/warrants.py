"""Notices of exercise, valued at the underlying's close of the same day (5.085)."""

from typing import Final

from remate.engine.after.files import Exercise
from remate.engine.after.news import Exercised
from remate.engine.day.standing import Stage
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.prices import PESO, divide
from remate.engine.refusal import Refusal

_MOST_A_MEMBER: Final = 1000
_CENTAVO: Final = PESO // 100


def check(market: Market, warrant: Instrument, member: str, request_id: str) -> Refusal | None:
    underlying = market.instruments.get(warrant.listing.underlying or "")
    if warrant.listing.kind != "warrant" or underlying is None or not warrant.listing.strike:
        return Refusal("exercise", f"{warrant.symbol} is no warrant with an underlying and a strike", "5.085")
    if market.stage_of(underlying) is not Stage.OPEN:
        return Refusal("phase", "a notice of exercise is given during the session", "5.085")
    own = [exercise for exercise in market.day.files.exercises if exercise.member == member]
    if any(exercise.request_id == request_id for exercise in own):
        return Refusal("duplicate", "the member has already given a notice with that id today", "5.085")
    if len(own) >= _MOST_A_MEMBER:
        return Refusal("too-many", f"a member may give {_MOST_A_MEMBER} notices a day", "5.085")
    return None


def value_exercises(market: Market) -> None:
    """Call whenever a kind of security has closed."""
    files, waiting = market.day.files, []
    for exercise in files.exercises:
        warrant = market.instruments.get(exercise.symbol)
        underlying = None if warrant is None else market.instruments.get(warrant.listing.underlying or "")
        if warrant is None or underlying is None:
            continue
        if underlying.figures.close:
            market.tape.audience.hear(_value(exercise, warrant, underlying.figures.close))
        else:
            waiting.append(exercise)
    files.exercises = waiting


def _value(exercise: Exercise, warrant: Instrument, close: int) -> Exercised:
    listing = warrant.listing
    gain = (close - (listing.strike or 0)) * (1 if listing.right == "call" else -1)
    amount = divide(max(gain, 0) * listing.ratio * exercise.quantity, PESO * _CENTAVO) * _CENTAVO
    return Exercised(exercise, close, amount)
