"""An order's type and conditions, as words and as FIX fields."""

from collections.abc import Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import TypeVar
from zoneinfo import ZoneInfo

from remate.client.errors import BadValue
from remate.client.wire import Fields, Message, timestamp

Price = Decimal | str | int
_Code = TypeVar("_Code")

MARKET_ZONE = "America/Mexico_City"

SIDES = {"buy": "1", "sell": "2"}
DURATIONS = {"day": "0", "ioc": "3", "fok": "4"}
_ALL_DURATIONS = DURATIONS | {"gtc": "1", "until": "6"}
_SHORT, _AT_CLOSE = "5", "7"

# OrdType(40) and ExecInst(18). Other tags tell the types with 40=1 apart.
TYPES = {
    "limit": ("2", ""),
    "market": ("1", ""),
    "protected": ("1", ""),
    "at-close": ("1", ""),
    "market-to-limit": ("K", ""),
    "midpoint": ("P", "M"),
    "day-vwap": ("P", "W"),
    "best-active": ("P", "R"),
    "best-passive": ("P", "R 6"),
    "best-opposite": ("P", "P"),
}
# OrderCapacity(528) and OrderRestrictions(529)
_SHORT_SALES = {
    "own": ("P", ""),
    "client": ("A", ""),
    "market-maker": ("P", "5"),
    "warrant-hedge": ("P", "6"),
}
_PREVENTIONS = {"incoming": 1, "resting": 2, "both": 3}


def code(codes: Mapping[str, _Code], name: str) -> _Code:
    if name not in codes:
        raise BadValue(f"{name!r} is not one of {', '.join(codes)}")
    return codes[name]


def name_of(codes: Mapping[str, _Code], value: _Code, otherwise: str) -> str:
    return next((name for name, known in codes.items() if known == value), otherwise)


def side_code(side: str, short: str) -> str:
    if short and side != "sell":
        raise BadValue("only a sale can be short")
    return _SHORT if short else code(SIDES, side)


def short_fields(short: str) -> Fields:
    return list(zip((528, 529), code(_SHORT_SALES, short), strict=True)) if short else []


def type_fields(kind: str, price: Price | None, offset: int) -> Fields:
    order_type, instruction = code(TYPES, kind)
    if kind == "market" and price is not None:
        raise BadValue("a market order has no price; one that has is of the type 'protected'")
    fields: Fields = [(40, order_type), (18, instruction), (44, price)]
    if offset or kind == "best-opposite":
        return [*fields, (211, offset), (836, 2)]
    return [*fields, (9001, "Y" if kind == "protected" and price is None else None)]


def duration_fields(kind: str, tif: str, until: date | None) -> Fields:
    if kind == "at-close":
        if tif != "day" or until is not None:
            raise BadValue("an at-close order lasts until the close, and takes no tif or until")
        return [(59, _AT_CLOSE)]
    if until is None:
        return [(59, code(_ALL_DURATIONS, tif))]
    if tif not in ("day", "until") or not isinstance(until, date):
        raise BadValue("until is a date or a datetime, and takes the place of tif")
    return [(59, 6), (126, utc_text(until)) if isinstance(until, datetime) else (432, f"{until:%Y%m%d}")]


def prevention_fields(name: str, cancels: str) -> Fields:
    if not name and cancels != "incoming":
        raise BadValue("self_trade_cancels needs a self_trade_id")
    return [(2362, name), (2964, code(_PREVENTIONS, cancels))] if name else []


def utc_text(moment: datetime) -> str:
    """A time with no zone is Mexico City's, wherever this runs."""
    return timestamp(moment if moment.tzinfo else moment.replace(tzinfo=ZoneInfo(MARKET_ZONE)))


def read_time(text: str) -> datetime:
    return datetime.fromisoformat(f"{text.replace(':', '')}Z").astimezone(ZoneInfo(MARKET_ZONE))


def read_side(report: Message) -> str:
    return "sell" if report[54] == _SHORT else name_of(SIDES, report[54], report[54])


def read_short(report: Message) -> str:
    return name_of(_SHORT_SALES, (report[528], report[529]), "own") if report[54] == _SHORT else ""


def read_type(report: Message) -> str:
    if report[59] == _AT_CLOSE:
        return "at-close"
    if report[40] == "1" and report[44]:
        return "protected"
    return name_of(TYPES, (report[40], report[18]), report[40])


def read_duration(report: Message) -> str:
    return name_of(_ALL_DURATIONS, report[59], "day")


def read_until(report: Message) -> date | None:
    if report[126]:
        return read_time(report[126])
    return date.fromisoformat(report[432]) if report[432] else None
