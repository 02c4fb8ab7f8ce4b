"""How long an order lives: timed orders (5.029.01 I) and multi-day orders (5.032)."""

from datetime import timedelta
from heapq import heappop, heappush

from remate.engine.day import agenda
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.order import Duration, Order, Status
from remate.engine.orders.style import Style
from remate.engine.refusal import Refusal
from remate.engine.times import next_midnight, show_time


def check(market: Market, order: Order) -> Refusal | None:
    now, today, days = market.tape.now, market.day.today, market.rules.orders.longest_days
    if order.duration is Duration.TIMED and not now < order.terms.expires <= next_midnight(now):
        return Refusal(
            "validity", f"a timed order must end later today; it is {show_time(now)}", "5.029.01 I"
        )
    last_day = order.terms.last_day
    if last_day is not None and not today <= last_day <= today + timedelta(days):
        sentence = f"a multi-day order must end from {today} to {today + timedelta(days)}"
        return Refusal("validity", sentence, "5.032")
    return None


def start(market: Market, order: Order) -> None:
    """Fixes a multi-day order's last day."""
    longest = market.day.today + timedelta(market.rules.orders.longest_days)
    order.last_day = (order.terms.last_day or longest) if order.duration is Duration.MULTI_DAY else None


def watch(market: Market, instrument: Instrument, order: Order) -> None:
    """Sees that a timed order is looked at when its time comes."""
    if order.duration is Duration.TIMED:
        rooms = instrument.rooms
        rooms.timed_count += 1  # keeps the heap from ever comparing two orders
        heappush(rooms.timed, (order.terms.expires, order.id, rooms.timed_count, order))
        market.agenda.add(order.terms.expires, agenda.ORDER_END, instrument.symbol)


def expire_timed(instrument: Instrument) -> bool:
    """Removes the orders whose time has come, and says if there were any."""
    rooms, in_auction = instrument.rooms, instrument.standing.call is not None
    due: list[tuple[int, Order]] = []
    if not in_auction:
        due, rooms.prolonged = rooms.prolonged, due
    while rooms.timed and rooms.timed[0][0] <= instrument.tape.now:
        expires, _, _, order = heappop(rooms.timed)
        # 5.029.01 I: an auction prolongs the orders that take part in it.
        is_prolonged = in_auction and order.style is not Style.MIDPOINT
        (rooms.prolonged if is_prolonged else due).append((expires, order))
    has_removed = False
    for expires, order in due:
        if order.status is Status.OPEN and order.terms.expires == expires:
            instrument.end(order, Status.EXPIRED, "expired: its time has come (5.029.01 I)")
            has_removed = True
    return has_removed
