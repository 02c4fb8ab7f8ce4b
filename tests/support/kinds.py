"""The tags of each type of order and kind of trade, and a market to try them on."""

from support.market import AMX
from support.peer import BUY, SELL, new_id
from support.quickfix import assert_valid
from support.wire import stamp

ETF = "NAFTRAC ISHRS"

MARKET = {40: 1}
PROTECTED = {40: 1, 9001: "Y"}
TO_LIMIT = {40: "K"}
ACTIVE = {40: "P", 18: "R"}
PASSIVE = {40: "P", 18: "R 6"}
MIDPOINT = {40: "P", 18: "M"}
DAY_VWAP = {40: "P", 18: "W"}
AT_CLOSE = {40: 1, 59: 7}
IOC, FOK, LONGEST = {59: 3}, {59: 4}, {59: 1}


def opposite(ticks):
    return {40: "P", 18: "P", 836: 2, 211: ticks}


def until(time):
    """A timed order that ends at this Mexico City time of the first day."""
    return {59: 6, 126: f"20261221-{int(time[:2]) + 6}{time[2:]}"}


def through(day):
    return {59: 6, 432: day.replace("-", "")}


def quote(x, bid="19.90", ask="20.10", symbol=AMX):
    """GAMA bids and offers 100."""
    return x.gama.order(BUY, 100, bid, symbol), x.gama.order(SELL, 100, ask, symbol)


def ask_status(peer, order):
    return peer.ask("H", {11: order[11], 55: order[55], 54: order[54]})[-1]


def deal_fields(peer, quantity, price, symbol=AMX, tags=None, sides=(BUY, SELL), name=None):
    name = name or new_id()
    legs = [
        field for n, side in enumerate(sides) for field in ((54, side), (11, f"{name}.{n}"), (38, quantity))
    ]
    rest = {55: symbol, 60: stamp(peer.now()), 40: 2, 44: price} | (tags or {})
    return [(548, name), (549, 2), (550, 0), (552, len(sides)), *legs, *rest.items()]


def deal(peer, *terms, **more):
    """Sends a NewOrderCross, and returns the first report of each leg."""
    fields = deal_fields(peer, *terms, **more)
    answers = peer.ask("s", fields)
    return [next(m for m in answers if m[11] == value) for tag, value in fields if tag == 11]


def codes(legs):
    """Each leg's refusal code; None where it was accepted."""
    return [leg.code if leg[150] == "8" else None for leg in legs]


def assert_all_valid(x):
    for peer in x.peers.values():
        peer.read_all()
        for message in peer.seen:
            assert_valid(message.raw)
