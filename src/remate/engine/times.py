"""Market time: microseconds since 1970 in UTC, read and shown as Mexico City time."""

from datetime import UTC, date, datetime, timedelta
from datetime import time as time_of_day
from typing import Final
from zoneinfo import ZoneInfo

SECOND: Final = 1_000_000
MINUTE: Final = 60 * SECOND
HOUR: Final = 60 * MINUTE
DAY: Final = 24 * HOUR
NEVER: Final = 1 << 61

MEXICO_CITY: Final = ZoneInfo("America/Mexico_City")
_EPOCH: Final = datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND: Final = timedelta(microseconds=1)


def to_micros(moment: datetime) -> int:
    return (moment - _EPOCH) // _MICROSECOND


def to_local(micros: int) -> datetime:
    return (_EPOCH + micros * _MICROSECOND).astimezone(MEXICO_CITY)


def at(day: date, time: time_of_day) -> int:
    return to_micros(datetime.combine(day, time, MEXICO_CITY))


def next_midnight(micros: int) -> int:
    return at(to_local(micros).date() + timedelta(days=1), time_of_day())


def parse_time(text: str) -> int:
    """An ISO 8601 date and time, in Mexico City unless it names an offset."""
    try:
        moment = datetime.fromisoformat(text.strip())
    except ValueError:
        raise ValueError(f"{text[:40]!r} is not a time such as 2026-12-21T09:00:00") from None
    if not 2000 <= moment.year < 2100:
        raise ValueError(f"{text[:40]!r} is outside the years 2000 to 2099")
    return to_micros(moment if moment.tzinfo else moment.replace(tzinfo=MEXICO_CITY))


def show_time(micros: int) -> str:
    return to_local(micros).strftime("%Y-%m-%dT%H:%M:%S")
