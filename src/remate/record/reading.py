"""What a round holds, in the form that readers want it."""

from collections.abc import Iterator
from datetime import date
from functools import lru_cache

from remate.engine.times import HOUR, SECOND, show_time, to_local
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Dictionary, Message, Reader
from remate.gateway.stored.facts import StaffFact
from remate.gateway.stored.records import ClockMoved, Command, StaffCommand, StaffRefused
from remate.record.archive import Page

_UNCHECKED = Dictionary({}, {}, (), {}, {})
_LONGEST_MESSAGE = 2**31 - 1
_CHUNK = 1 << 20

Timed = tuple[int, Command, StaffFact | None]


class Timeline:
    """Follows the market clock. It must be shown every round."""

    def __init__(self, now: int = 0) -> None:
        self.now = now

    def commands(self, page: Page) -> list[Timed]:
        """Each with the time once it was applied and, if it is the staff's, with how it came out."""
        outcomes = (fact for fact in page.facts if isinstance(fact, StaffFact))
        timed: list[Timed] = []
        for command in page.commands:
            outcome = None
            if isinstance(command, ClockMoved):
                self.now = command.time
            elif isinstance(command, StaffCommand | StaffRefused) and (outcome := next(outcomes, None)):
                self.now = outcome.time
            timed.append((self.now, command, outcome))
        return timed


def messages(data: memoryview) -> Iterator[Message]:
    reader = Reader(_UNCHECKED, _LONGEST_MESSAGE)
    for start in range(0, len(data), _CHUNK):
        reader.feed(bytes(data[start : start + _CHUNK]))
        yield from iter(reader.next, None)


def is_copy(message: Message) -> bool:
    return bool(message.text(tag.COPY_MSG_INDICATOR))


def order_of(message: Message) -> int | None:
    return message.integer(tag.ORDER_ID)


def time_of(message: Message) -> int:
    return message.time(tag.TRANSACT_TIME) or 0


def day_of(time: int) -> date:
    return _day_of_hour(time // HOUR)


def stamp(time: int) -> str:
    """Mexico City time, to the millisecond."""
    return f"{_second(time // SECOND)}.{time // 1000 % 1000:03}"


@lru_cache(64)
def _day_of_hour(hour: int) -> date:
    return to_local(hour * HOUR).date()


@lru_cache(64)
def _second(second: int) -> str:
    return show_time(second * SECOND)
