"""Every request in every phase, against the one table."""

import pytest

from remate.engine.day import phases
from remate.engine.day.phases import Phase
from support import kinds
from support.market import AMX
from support.peer import BUY, SELL, SHORT
from support.trading_day import TUESDAY

ORDERS = [
    (phases.LIMIT, SELL, "20.50", {111: 10}),
    (phases.LIMIT, SHORT, "20.50", {2362: "a"}),
    (phases.LIMIT, BUY, "19.50", kinds.LONGEST),
    (phases.LIMIT, BUY, "19.50", {59: 6, 126: "20261223-05:00:00"}),
    (phases.IMMEDIATE, BUY, "19.50", kinds.IOC),
    (phases.IMMEDIATE, BUY, "19.50", kinds.FOK),
    (phases.IMMEDIATE, BUY, None, kinds.MIDPOINT | kinds.IOC),
    *((phases.MARKET, BUY, None, tags) for tags in (kinds.MARKET, kinds.PROTECTED, kinds.TO_LIMIT)),
    *((phases.BEST_LIMIT, BUY, "19.50", tags) for tags in (kinds.ACTIVE, kinds.PASSIVE, kinds.opposite(-1))),
    (phases.MIDPOINT, BUY, None, kinds.MIDPOINT),
    *((phases.CLOSING, BUY, None, tags) for tags in (kinds.AT_CLOSE, kinds.DAY_VWAP)),
]
DEALS = [
    (phases.CROSS, {}, (BUY, SELL)),
    (phases.OFF_BOOK, {9002: "block"}, (BUY, SELL)),
    (phases.OFF_BOOK, {9002: "block", 9004: "BETA"}, (BUY,)),
    (phases.OFF_BOOK, {9002: "registration"}, (BUY, SELL)),
    *((phases.EXCEPTION, {9002: f"exception-{kind}"}, (BUY, SELL)) for kind in ("vwap", "average")),
    *((phases.OFFERING, {9002: kind}, (BUY, SELL)) for kind in ("overallotment", "listing", "placement")),
]
TIMES = {
    Phase.CLOSED: "07:00:00",
    Phase.CANCEL_ONLY: "07:55:00",
    Phase.OPENING_AUCTION: "08:10:00",
    Phase.AFTER_CLOSE: "15:00:30",
    Phase.SECOND_STAGE: "15:02:00",
}


def reach(x, phase):
    """Returns the symbol that is now in that phase."""
    x.clock(TIMES.get(phase, "09:00:00"), TUESDAY)
    if phase is Phase.UNPLACED:
        x.ops.command("list-symbol", symbol="NUEVA A", kind="share", close="20.00", agent="BETA")
        return "NUEVA A"
    if phase is Phase.VOLATILITY_AUCTION:
        x.beta.order(SELL, 1, "18.00")
    elif phase is Phase.AUCTION:
        x.ops.command("call-auction", symbol=AMX)
    elif phase is Phase.SESSION_SUSPENDED:
        x.ops.command("suspend-session", reason="force-majeure")
    elif phase in (Phase.SUSPENDED, Phase.RESUMPTION_AUCTION):
        x.ops.command("suspend", symbol=AMX, reason="review")
    if phase is Phase.RESUMPTION_AUCTION:
        x.ops.command("resume", symbol=AMX)
    return AMX


@pytest.mark.parametrize("phase", list(Phase))
def test_the_table_alone_decides_what_a_phase_refuses(x, phase):
    resting = x.gama.order(SELL, 1000, "20.90", tags=kinds.through("2026-12-23"))
    symbol = reach(x, phase)
    assert x.state.market.instruments[symbol].phase is phase
    answers = [(need, x.alfa.try_order(side, 10, price, symbol, tags)) for need, side, price, tags in ORDERS]
    for need, tags, sides in DEALS:
        answers += [(need, leg) for leg in kinds.deal(x.alfa, 500_000, "20.00", symbol, tags, sides)]
    if symbol == AMX:
        smaller = x.gama.replace(resting, {38: 900})
        cancelled = x.gama.cancel(smaller if smaller[150] else resting)
        answers += [(phases.MODIFY, smaller), (phases.CANCEL, cancelled)]
    forbidden = "suspended" if phases.public_phase(phase) is Phase.SUSPENDED else "phase"
    for need, answer in answers:
        allowed = ("exception", "authorization", None)  # the first two are checked after the phase
        assert answer.code in (allowed if phases.ALLOWED[phase][0] & need else [forbidden]), answer


def test_the_opening_takes_limit_orders_only_and_no_auction_takes_an_immediate_one():
    orders = sum({need for need, *_ in ORDERS})
    assert phases.ALLOWED[Phase.OPENING_AUCTION][0] & orders == phases.LIMIT
    for phase in (Phase.VOLATILITY_AUCTION, Phase.RESUMPTION_AUCTION, Phase.AUCTION):
        assert phases.ALLOWED[phase][0] & orders == phases.LIMIT | phases.MIDPOINT | phases.CLOSING
