"""The market's state as staff see it. Prices are strings, so that no reader takes them for floats."""

from datetime import date

from remate.engine.day.flow import session_phase
from remate.engine.day.index import in_points
from remate.engine.day.phases import public_name
from remate.engine.day.standing import Stage
from remate.engine.day.timetable import KINDS, hours_on
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.checks import pre_assigned
from remate.engine.orders.order import Order
from remate.engine.prices import UNLIMITED, show_percent, show_price
from remate.engine.times import show_time
from remate.gateway.marketdata.status import explain_status
from remate.gateway.orders.filter_change import FilterChange
from remate.gateway.staff.verb import Answer


def shown(price: int) -> str | None:
    return show_price(price) if 0 < price < UNLIMITED else None


def describe_session(market: Market) -> Answer:
    index, halt = market.index, market.day.halt
    return {
        "time": show_time(market.tape.now),
        "phase": public_name(session_phase(market)),
        "suspended_for": None if halt is None else halt.reason,
        "suspended_until": show_time(halt.until) if halt is not None and halt.until else None,
        "edition": market.rules.edition,
        "index": shown(index.points) if index.worth else None,
        "index_previous_close": shown(in_points(index.standing.previous_close)) if index.worth else None,
    }


def describe_hours(market: Market, day: date) -> list[Answer]:
    """Empty on a day without a session."""
    names = ("cancel_only", "opening_auction", "open", "close", "second_stage", "end")
    return [
        {"kind": kind} | {name: show_time(hours[stage]) for stage, name in enumerate(names)}
        for kind in KINDS
        if len(hours := hours_on(market, day, kind)) == Stage.DONE
    ]


def describe_symbols(market: Market, instruments: list[Instrument]) -> list[Answer]:
    return [_describe_symbol(market, instrument) for instrument in instruments]


def describe_in_full(market: Market, instrument: Instrument) -> Answer:
    standing, figures, ranges = instrument.standing, instrument.figures, instrument.ranges
    ranges.refresh(figures, market.tape.now)
    indication = instrument.indication()
    return (
        _describe_symbol(market, instrument)
        | _describe_series(instrument)
        | {
            "kind": instrument.listing.kind,
            "scheme": "auction" if standing.is_stale else standing.scheme,
            "suspended_for": ", ".join(held.reason for held in standing.suspensions) or None,
            "close": shown(standing.close),
            "static_base": shown(standing.static_base),
            "dynamic_low": shown(ranges.dynamic_low),
            "dynamic_high": shown(ranges.dynamic_high),
            "vwap": shown(figures.vwap),
            "indicative_price": None if indication is None else shown(indication.price),
            "indicative_volume": None if indication is None else indication.volume,
            "range_changes": [
                {"static": _percent(change.static), "dynamic": _percent(change.dynamic)}
                | _period(change.start, change.end)
                for change in standing.range_changes
            ],
        }
    )


def describe_order(market: Market, order: Order) -> Answer:
    return {
        "order": order.id,
        "folio": order.folio,
        "member": order.owner.member,
        "link": order.owner.link,
        "client_id": order.client_id,
        "symbol": order.symbol,
        "side": order.side.value,
        "type": order.style.value,
        "price": shown(order.price),
        "quantity": order.quantity,
        "filled": order.filled - order.undone,
        "pre_assigned": pre_assigned(market.instruments[order.symbol], order),
    }


def describe_limits(price_parts: int | None, quantity: int | None, amount: int | None) -> Answer:
    return {
        "price_percent": _percent(price_parts),
        "max_quantity": quantity,
        "max_amount": None if amount is None else show_price(amount),
    }


def describe_filter_change(change: FilterChange) -> Answer:
    scope: Answer = {"symbol": change.symbol or None, "member": change.member or None}
    limits = describe_limits(change.price_parts, change.quantity, change.amount)
    return scope | limits | _period(change.start, change.end)


def _describe_symbol(market: Market, instrument: Instrument) -> Answer:
    return {
        "symbol": instrument.symbol,
        "phase": public_name(instrument.phase),
        "reference": shown(instrument.figures.reference),
        "static_low": shown(instrument.ranges.static_low),
        "static_high": shown(instrument.ranges.static_high),
        "volume": instrument.figures.volume,
        "note": explain_status(market, instrument) or None,
    }


def _describe_series(series: Instrument) -> Answer:
    standing = series.standing
    if series.underlying is None:
        return {}
    return {
        "underlying": series.underlying.symbol,
        "first_day": str(standing.first_day),
        "expiry": str(standing.last_day),
        "size": series.size,
        "settlement_price": shown(standing.close),
        "method": standing.method or None,
    }


def _percent(parts: int | None) -> str | None:
    return None if parts is None else show_percent(parts).removesuffix("%")


def _period(start: int, end: int) -> Answer:
    return {"from": show_time(start), "until": show_time(end)}
