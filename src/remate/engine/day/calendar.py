"""Business days, and the hours that the timetable gives each."""

from datetime import date, datetime, time, timedelta
from typing import Final
from zoneinfo import ZoneInfo

from remate.engine.rules import Rules
from remate.engine.times import HOUR, at, next_midnight

_NEW_YORK: Final = ZoneInfo("America/New_York")


def is_business_day(rules: Rules, day: date) -> bool:
    return rules.timetable.always_open or (day.weekday() < 5 and day not in rules.holidays)


def add_business_days(rules: Rules, day: date, count: int) -> date:
    """Forwards or, with a negative count, backwards."""
    step = timedelta(days=1 if count > 0 else -1)
    for _ in range(abs(count)):
        day += step
        while not is_business_day(rules, day):
            day += step
    return day


def usual_hours(rules: Rules, day: date, kind: str) -> list[int]:
    """When each stage ends; empty on a day without a session."""
    table = rules.timetable
    if table.always_open:
        midnight = at(day, time())
        return [midnight] * 3 + [next_midnight(midnight)] * 3
    if not is_business_day(rules, day):
        return []
    if kind == "future":
        futures = rules.futures
        return [
            at(day, moment)
            for moment in [futures.open] * 3 + [futures.close, futures.second_stage, futures.end]
        ]
    is_early = table.follows_new_york and bool(datetime.combine(day, time(12), _NEW_YORK).dst())
    times = (table.cancel_only, table.opening_auction, table.open, table.close, table.second_stage, table.end)
    return [at(day, moment) - (HOUR if is_early else 0) for moment in times]
