"""Public market data. Prices are integers of 0.0001 peso, 0 for none; times are seconds since 1970."""

from remate.engine.book.levels import BookSide
from remate.engine.book.ranges import Ranges
from remate.engine.day.flow import session_phase
from remate.engine.day.halts import explain
from remate.engine.day.index import in_points
from remate.engine.day.phases import public_name
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.times import SECOND
from remate.gateway.marketdata.status import explain_status
from remate.gateway.staff.verb import Answer
from remate.gateway.state import State

BOARD_ROWS = 100
_LEVELS = 10
_TRADES = 30
_NOTICES = 50
_NOTICE_LINES = 20


def describe_session(state: State) -> Answer:
    market = state.market
    index, halt = market.index, market.day.halt
    return {
        "exchange": state.settings.exchange.comp_id,
        "time": state.tape.now // SECOND,
        "phase": public_name(session_phase(market)),
        "note": explain(halt) if halt else "",
        "index": market.rules.index.symbol,
        "level": index.points if index.worth else 0,
        "previous": in_points(index.standing.previous_close),
    }


def list_symbols(market: Market) -> list[tuple[str, str, str]]:
    """In the board's order."""
    listings = (instrument.listing for instrument in market.instruments.values())
    return [(listing.symbol, listing.name or "", listing.kind) for listing in listings]


def describe_board(market: Market, page: int) -> list[Answer]:
    start = page * BOARD_ROWS
    return [_quote(item, 1) for item in list(market.instruments.values())[start : start + BOARD_ROWS]]


def count_symbols(market: Market) -> Answer:
    instruments = market.instruments.values()
    moves = [item.figures.reference - item.figures.opening for item in instruments]
    phases = [public_name(item.phase) for item in instruments]
    return {
        "up": sum(move > 0 for move in moves),
        "down": sum(move < 0 for move in moves),
        "trades": sum(len(item.figures.trades) for item in instruments),
        "volume": sum(item.figures.volume for item in instruments),
        "phases": {phase: phases.count(phase) for phase in sorted(set(phases))},
    }


def describe_symbol(market: Market, instrument: Instrument) -> Answer:
    figures, listing, now = instrument.figures, instrument.listing, market.tape.now
    # A copy, since the symbol's own ranges are fixed by orders alone.
    ranges = Ranges(listing, market.rules, instrument.grid, instrument.standing, now)
    ranges.refresh(figures, now)
    return _quote(instrument, _LEVELS) | {
        "name": listing.name,
        "kind": listing.kind,
        "isin": listing.isin,
        "note": explain_status(market, instrument),
        "open": figures.open,
        "vwap": figures.vwap,
        "close": figures.close,
        "dynamic": (ranges.dynamic_low, ranges.dynamic_high) if ranges.dynamic_low else None,
        "trades": [
            (trade.number, trade.time // SECOND, trade.price, trade.quantity, trade.label)
            for trade in reversed(figures.trades.last(_TRADES))
        ],
    }


def list_notices(market: Market, is_for_staff: bool) -> list[Answer]:
    """A change to one member's filters is announced to members, and is no business of the public's."""
    return [
        {
            "time": notice.time // SECOND,
            "symbol": notice.symbol,
            "headline": notice.headline,
            "lines": notice.lines[:_NOTICE_LINES],
            "more": max(len(notice.lines) - _NOTICE_LINES, 0),
        }
        for notice in reversed(market.day.notices[-_NOTICES:])
        if is_for_staff or not any(line.startswith("member: ") for line in notice.lines[:_NOTICE_LINES])
    ]


def _quote(instrument: Instrument, levels: int) -> Answer:
    figures, ranges = instrument.figures, instrument.ranges
    return {
        "symbol": instrument.symbol,
        "phase": public_name(instrument.phase),
        "last": figures.reference,
        "previous": figures.opening,
        "high": figures.high,
        "low": figures.low,
        "volume": figures.volume,
        "bids": _depth(instrument.bids, levels),
        "asks": _depth(instrument.asks, levels),
        "static": (ranges.static_low, ranges.static_high) if ranges.static_low else None,
        "auction": _auction(instrument),
    }


def _depth(side: BookSide, most: int) -> list[tuple[int, int, int]]:
    return [(level.price, level.quantity - level.hidden, level.count) for level in side.depth(most)]


def _auction(instrument: Instrument) -> Answer | None:
    """Only the announced end is public: the random one is a secret."""
    call, indication = instrument.standing.call, instrument.indication()
    if call is None:
        return None
    auction: Answer = {"end": call.announced_end // SECOND, "base": call.base}
    if indication is not None:
        surplus = indication.demand - indication.supply
        auction |= {"price": indication.price, "volume": indication.volume, "surplus": surplus}
    return auction
