"""Compares what the members were told with what the exchange has, once both have caught up."""

from collections import Counter, defaultdict
from decimal import Decimal

import msgspec

from remate.config.settings import HOUSE_LINK
from remate.gateway.apply import replay
from remate.gateway.state import State
from remate.gateway.stored.facts import TradeFact
from remate.gateway.stored.records import PackedRound, Request, Round
from remate.gateway.stored.snapshot import capture
from remate.server.storage.scan import list_segments, scan
from simulation.engine import SESSION_KINDS, content
from simulation.trader import is_answer
from support.peer import BUY, SELL
from support.wire import cut

_decode = msgspec.msgpack.Decoder(Round).decode


def audit(journal, state, traders, others=()):
    """Returns the trades. `state` is the exchange's own, which has been through every crash."""
    frames = list(scan(list_segments(journal)))
    rounds = [_decode(frame.payload) for frame in frames]
    trades = [fact for round_ in rounds for fact in round_.facts if isinstance(fact, TradeFact)]
    assert [trade.number for trade in trades] == list(range(1, state.tape.trades + 1)), "trades are missing"
    for engine in (*traders, *others):
        _check_messages(engine, rounds)
    for trader in traders:
        _check_requests(trader, rounds)
        _check_open_orders(trader, state)
    _check_fills(traders, trades)
    _check_replay(frames, state)
    return trades


def audit_clearing(house, traders, staff, series):
    """The traders never defaulted, and every series but this one has been delivered."""
    assert sum(house.ledger.cash.values()) == 0
    for trader in traders:
        fills = (message for message in trader.seen if message.pick(150, 55) == ("F", series))
        net = sum(int(fill[32]) * (1 if fill[54] == BUY else -1) for fill in fills)
        account = house.accounts.get(f"{trader.member}/client")
        held = {name: p.contracts for name, p in account.positions.items() if p.contracts} if account else {}
        assert held == ({series: net} if net else {}), f"{trader.member} and clearing disagree"
    asked = [dict(fields) for _, fields, _ in staff.requests.values()]
    assert [int(m[164]) for m in staff.seen if m[35] == "C"] == [command[164] for command in asked]
    pesos = sum(command[147] == "deposit" for command in asked)
    assert house.ledger.balance("capital:ALFA") == pesos * 10_000, "a deposit is not there once"


def _check_messages(engine, rounds):
    data = b"".join(b.data for round_ in rounds for b in round_.batches if b.link == engine.comp_id)
    stored = cut(bytearray(data))
    assert [int(m[34]) for m in stored] == list(range(1, len(stored) + 1)), "the journal's numbers skip"
    due = [content(message) for message in stored if message[35] not in SESSION_KINDS]
    assert list(map(content, engine.seen)) == due, f"{engine.comp_id} did not get what the journal has"


def _check_requests(trader, rounds):
    sent = Counter(fields[11] for _, fields, _ in trader.requests.values())
    requests = (command for round_ in rounds for command in round_.commands if isinstance(command, Request))
    stored = Counter(request.client_id for request in requests if request.link == trader.comp_id)
    assert stored == sent, f"not stored once: {(stored - sent) + (sent - stored)}"
    answered = Counter(m[11] for m in trader.seen if is_answer(m))
    assert answered == sent, f"not answered once: {(answered - sent) + (sent - answered)}"


def _check_open_orders(trader, state):
    orders = (order for instrument in state.market.instruments.values() for order in instrument.orders())
    resting = {str(o.id): (o.client_id, o.left) for o in orders if o.owner.link == trader.comp_id}
    believed = {order_id: (m[11], int(m[151])) for order_id, m in trader.open_orders.items()}
    assert believed == resting, f"{trader.comp_id} and the books disagree on its open orders"


def _check_fills(traders, trades):
    told, filled = Counter(), defaultdict(int)
    for fill in (message for trader in traders for message in trader.seen if message[150] == "F"):
        told[int(fill[527]), fill[54], int(fill[37]), int(fill[32]), Decimal(fill[31]) * 10_000] += 1
        filled[fill[37]] += int(fill[32])
        assert filled[fill[37]] == int(fill[14]), f"CumQty is not the sum of the fills: {fill}"
    made = Counter(
        (trade.number, side, order, trade.quantity, trade.price)
        for trade in trades
        for side, member, order in (
            (BUY, trade.buyer, trade.buy_order),
            (SELL, trade.seller, trade.sell_order),
        )
        if member != HOUSE_LINK
    )
    assert told == made, f"fills and trades disagree: {(told - made) + (made - told)}"


def _check_replay(frames, state):
    """One pass over the journal, with no snapshot and no crash, must end in the same state."""
    plain = State()
    for frame in frames:
        round_ = msgspec.msgpack.decode(frame.payload, type=PackedRound)
        assert replay(plain, round_, frame.position), f"the round at {frame.position} gives other events"
    plain.move_clock(state.tape.now)
    assert capture(plain) == capture(state), "the state has drifted"
