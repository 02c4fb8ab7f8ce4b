"""What a staff command is made of, and how its values are read."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, time
from typing import Final, NoReturn, TypeVar

from remate.config.reference.listings import tidy_symbol
from remate.engine.instrument import Instrument
from remate.engine.prices import PESO, WHOLE, to_price
from remate.engine.refusal import Refusal
from remate.engine.times import at, parse_time
from remate.gateway.state import State

Answer = dict[str, object]
_Result = TypeVar("_Result")

YES_NO: Final = ("yes", "no")
MOST_ROWS: Final = 1000

_TIME_OF_DAY: Final = re.compile(r"[0-9]{2}:[0-9]{2}(:[0-9]{2})?")
_DECIMAL: Final = re.compile(r"[0-9]{1,12}(\.[0-9]{1,4})?")


class Refused(Exception):
    """Raised by a verb before it has changed anything."""

    def __init__(self, refusal: Refusal) -> None:
        super().__init__(str(refusal))
        self.refusal = refusal


def refuse_if(refusal: object) -> None:
    if isinstance(refusal, Refusal):
        raise Refused(refusal)


def unless_refused(result: _Result | Refusal) -> _Result:
    if isinstance(result, Refusal):
        raise Refused(result)
    return result


class Name:
    """One name=value of a verb. With no default it is required; a default of "" lets it be left out."""

    def __init__(
        self,
        name: str,
        meaning: str,
        default: str | None = None,
        choices: tuple[str, ...] = (),
        is_secret: bool = False,
        longest: int = 500,
    ) -> None:
        self.name = name
        self.meaning = meaning
        self.default = default
        self.choices = choices
        self.is_secret = is_secret  # a password: the journal and the verb get only its hash
        self.longest = longest


class Values:
    """A command's values. Each reader refuses a value that is not of its kind."""

    def __init__(self, state: State, operator: str, given: dict[str, str], article: str) -> None:
        self.operator = operator
        self._state = state
        self._given = given
        self._article = article

    def refuse(self, code: str, sentence: str) -> NoReturn:
        raise Refused(Refusal(code, sentence, self._article))

    def has(self, name: str) -> bool:
        return bool(self._given[name])

    def text(self, name: str) -> str:
        return self._given[name]

    def flag(self, name: str) -> bool:
        return self._given[name] == "yes"

    def instrument(self, name: str = "symbol") -> Instrument:
        symbol = tidy_symbol(self._given[name])
        instrument = self._state.market.instruments.get(symbol)
        return instrument or self.refuse("unknown-symbol", f"{symbol} is not listed")

    def symbol(self) -> str:
        """Empty if it is left out."""
        return self.instrument().symbol if self.has("symbol") else ""

    def member(self, name: str = "member") -> str:
        """Empty if it is left out."""
        member = self._given[name]
        if member and member not in self._state.directory.members:
            self.refuse("unknown-member", f"there is no member {member}")
        return member

    def integer(self, name: str, least: int, most: int) -> int:
        text = self._given[name]
        if not (text.isascii() and text.isdigit() and least <= int(text) <= most):
            self._wrong(name, f"a whole number from {least} to {most}")
        return int(text)

    def pesos(self, name: str) -> int:
        if not _DECIMAL.fullmatch(self._given[name]):
            self._wrong(name, "a number such as 20.50, with no separators and at most four decimals")
        return to_price(self._given[name])

    def percent(self, name: str) -> int:
        """In parts per million."""
        text = self._given[name].removesuffix("%")
        if not _DECIMAL.fullmatch(text) or to_price(text) > 1000 * PESO:
            self._wrong(name, "a percentage from 0 to 1000, such as 7.5")
        return to_price(text) * WHOLE // (100 * PESO)

    def time_of_day(self, name: str) -> time:
        with suppress(ValueError):
            if _TIME_OF_DAY.fullmatch(self._given[name]):
                return time.fromisoformat(self._given[name])
        return self._wrong(name, "a time of day such as 09:30")

    def day(self, name: str) -> date:
        """Today if it is left out."""
        with suppress(ValueError):
            day = date.fromisoformat(self._given[name]) if self.has(name) else self._state.market.day.today
            if 2000 <= day.year < 2100:
                return day
        return self._wrong(name, "a date such as 2026-12-21")

    def moment(self, name: str) -> int:
        """A date and time, or a time of today."""
        if _TIME_OF_DAY.fullmatch(self._given[name]):
            return at(self._state.market.day.today, self.time_of_day(name))
        try:
            return parse_time(self._given[name])
        except ValueError:
            self._wrong(name, "a time such as 2026-12-21T09:30:00, or 09:30 for today")

    def _wrong(self, name: str, wanted: str) -> NoReturn:
        self.refuse("bad-value", f"{name}={self._given[name]} is not {wanted}")


class Verb:
    def __init__(
        self,
        name: str,
        summary: str,
        article: str,
        run: Callable[[State, Values], Answer],
        names: list[Name],
        only_looks: bool = False,
        is_grave: bool = False,
    ) -> None:
        """`run` reads and checks every value before it changes anything, and needs nothing but the state."""
        self.name = name
        self.summary = summary
        self.article = article
        self.run = run
        self.names = names
        self.only_looks = only_looks
        self.is_grave = is_grave  # a front end asks before it sends one of these

    def find_secrets(self, given: dict[str, str]) -> dict[str, str]:
        return {name.name: given[name.name] for name in self.names if name.is_secret and name.name in given}
