"""Puts rules and listings in force."""

from remate.engine.book.grid import Grid, grid_of
from remate.engine.day.clock import advance
from remate.engine.day.flow import open_by_auction, reconcile
from remate.engine.day.suspensions import add_instrument
from remate.engine.day.timetable import plan_day, start_day
from remate.engine.futures.naming import find_root_fault
from remate.engine.futures.series import follow_calendar, roll
from remate.engine.listing import Listing
from remate.engine.market import Market
from remate.engine.orders.order import Order
from remate.engine.orders.style import Style
from remate.engine.prices import show_price, to_price
from remate.engine.refusal import Refusal
from remate.engine.rules import Rules


def put_rules(market: Market, rules: Rules) -> None:
    market.rules = rules
    for instrument in market.instruments.values():
        instrument.configure(instrument.listing, rules)
    if market.day.stages:
        plan_day(market)
        follow_calendar(market)
    else:
        market.day.index.anchor_level = market.day.index.previous_close = to_price(rules.index.first_level)
        start_day(market)
    advance(market, market.tape.now)
    for instrument in market.instruments.values():
        reconcile(market, instrument)


def put_listings(market: Market, listings: list[Listing], dropped: list[str]) -> None:
    """Lists symbols or changes their terms. A listed symbol keeps its book and its prices."""
    for symbol in dropped:
        del market.instruments[symbol]
    for listing in listings:
        instrument = market.instruments.get(listing.symbol) or add_instrument(market, listing)
        if listing.scheme != instrument.listing.scheme:
            instrument.standing.scheme = listing.scheme
        instrument.configure(listing, market.rules)
        reconcile(market, instrument)
    market.index.rebase(list(market.instruments.values()))
    listed = roll(market)
    for series in listed:
        reconcile(market, series)
    if listed:
        plan_day(market)  # the futures' hours depend on their underlyings'


def list_symbol(market: Market, listing: Listing, agent: str) -> Refusal | None:
    """A new listing while the market runs. With an agent, it waits for that member's placement (5.002)."""
    if listing.symbol in market.instruments or listing.symbol == market.rules.index.symbol:
        return Refusal("duplicate", f"{listing.symbol} is already listed", "5.002")
    if listing.underlying is not None and listing.underlying not in market.instruments:
        return Refusal("unknown-symbol", f"the underlying, {listing.underlying}, is not listed", "5.002")
    if fault := find_root_fault([*(item.listing for item in market.instruments.values()), listing]):
        return Refusal("bad-value", fault[1], "MexDer II.1")
    instrument = add_instrument(market, listing)
    instrument.standing.agent, instrument.standing.awaits_placement = agent, bool(agent)
    open_by_auction(market, instrument)
    put_listings(market, [listing], [])
    line = f"{listing.symbol} is listed, at a reference price of {show_price(listing.close)} (5.075 V d)."
    market.announce(listing.symbol, f"New listing: {listing.symbol}", [line])
    return None


def listing_conflict(market: Market, listing: Listing, rules: Rules) -> str | None:
    """Why a listed symbol cannot take these terms now."""
    if listing.symbol == rules.index.symbol:
        return f"symbol {listing.symbol} is the index's name; change one of the two"
    instrument = market.instruments.get(listing.symbol)
    if instrument is None or (listing, rules) == (instrument.listing, market.rules):
        return None
    if listing.kind != instrument.listing.kind and (instrument.orders() or instrument.figures.trades):
        return f"symbol {listing.symbol} has orders or trades as a {instrument.listing.kind}; keep that kind"
    grid = grid_of(listing, rules)
    if any(_is_off(grid, order) for order in instrument.orders()):
        return (
            f"symbol {listing.symbol} has resting orders off its new tick or lot (5.013); "
            "keep the old ones until those orders are cancelled"
        )
    return None


def _is_off(grid: Grid, order: Order) -> bool:
    prices = () if order.style is Style.MIDPOINT else (order.price, order.limit)
    return order.left % grid.lot != 0 or any(price % grid.tick_at(price) for price in prices)
