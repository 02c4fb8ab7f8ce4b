"""The days without a session. They are journaled, so a newer holiday list cannot change a recovery."""

from datetime import date

from remate.engine.rules import Timetable


def list_holidays(timetable: Timetable) -> tuple[date, ...]:
    if timetable.always_open:
        return ()
    from holidays import financial_holidays  # slow to import

    days = set(financial_holidays("XMEX", years=range(2000, 2101)))
    return tuple(sorted((days | set(timetable.add_holidays)) - set(timetable.remove_holidays)))
