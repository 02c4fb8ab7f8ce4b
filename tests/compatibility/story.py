"""One day on which everything happens that a data folder can hold. Each request must be accepted."""

from datetime import date, timedelta

from remate.gateway.stored.records import LoginRecovered
from support import after, kinds
from support.market import AMX, PASSWORD
from support.peer import BUY, SELL, SHORT
from support.staff import knock

BOLSA, ETF, FUTURE = "BOLSA A", kinds.ETF, "AMX MR27"
MARKET = {
    "at": "2026-12-21T08:10:00",
    "listings": f"""symbol,kind,close,liquidity,index_shares,underlying,strike,futures_root,name
AMX B,share,20.00,high,1000,,,AMX,América Móvil
BOLSA A,share,40.00,,500,,,,
{ETF},etf,60.00,,,,,,
{after.CALL},warrant,2.00,,,AMX B,18.00,,
""",
    "exchange": {"faults": True},
    "auctions": {"random_end_seconds": 5},
    "futures": {"series": 2},
    "trades": {"block_min_amount": 100},
    "links": {"ALFA2": {"role": "drop_copy"}, "GAMA2": {"cancel_on_disconnect": True}},
}


def live_a_day(x, day):
    """It ends in continuous trading, with matters left open."""
    x.clock("08:10:00", day)
    x.ops.command("cancel-orders", all="yes")
    x.alfa.order(SELL, 100, "20.00")
    x.beta.order(BUY, 100, "20.00")
    x.clock("09:00:00", day)
    _report_trades(x, day)
    _enter_orders(x, day)
    _undo_trades(x, day)
    _trade_futures(x, day)
    _default(x, day)
    _manage_access(x, day)
    _steer_market(x, day)


def _report_trades(x, day):
    x.trade(100, "60.00", ETF)
    x.ops.command("authorize-registration", symbol=AMX, member="ALFA", quantity=300, reference="1/2026")
    deals = [(AMX, "20.00", kind) for kind in (None, "block", "registration")]
    deals += [(ETF, "60.00", kind) for kind in ("exception-vwap", "exception-average")]
    for kind in ("listing", "placement"):
        x.ops.command("list-symbol", symbol=f"{kind[0]} {day[-2:]}", kind="share", close="10", agent="ALFA")
        deals.append((f"{kind[0].upper()} {day[-2:]}", "10.00", kind))
    for symbol, price, kind in deals:
        legs = kinds.deal(x.alfa, 200, price, symbol, {9002: kind})
        assert kinds.codes(legs) == [None, None], legs
    x.clock("09:03:00", day)
    x.trade(100, "10.00", symbol)
    assert kinds.codes(kinds.deal(x.alfa, 10, "10.00", symbol, {9002: "overallotment"})) == [None, None]
    kinds.deal(x.alfa, 200, "20.00", AMX, {9002: "block", 9004: "BETA"}, [BUY])


def _enter_orders(x, day):
    x.gama.order(BUY, 5000, "19.90", tags={111: 500})
    x.gama.order(SELL, 5000, "20.10", tags=kinds.LONGEST)
    for tags in (
        kinds.MARKET,
        kinds.PROTECTED,
        kinds.TO_LIMIT,
        kinds.MIDPOINT,
        kinds.AT_CLOSE,
        kinds.DAY_VWAP,
    ):
        x.beta.order(BUY, 200, None, tags=tags)
    for tags in (kinds.MIDPOINT, kinds.AT_CLOSE, kinds.DAY_VWAP):
        x.alfa.order(SELL, 100, None, tags=tags)
    timed = {59: 6, 126: f"{day.replace('-', '')}-20:00:00"}
    for tags in (kinds.ACTIVE, kinds.PASSIVE, kinds.opposite(-2), kinds.IOC, kinds.FOK, timed):
        x.beta.order(BUY, 100, "19.95", tags=tags)
    x.beta.order(BUY, 100, "19.50", tags=kinds.through("2026-12-31") | {1: "ñandú", 2362: "desk", 2964: 3})
    x.alfa.order(SHORT, 100, "20.50")
    assert x.alfa.cancel(x.alfa.replace(x.alfa.order(BUY, 100, "19.00"), {38: 200}))[150] == "4"
    assert x.alfa.try_order(BUY, 100, "19.00", "NO SUCH").code == "unknown-symbol"
    x.alfa.order(BUY, 100, "39.00", BOLSA)
    assert x.alfa.ask("q", {11: f"all {day}", 530: 1, 55: BOLSA, 60: timed[126]})[-1][533] == "1"
    x.link("GAMA2").order(BUY, 100, "39.00", BOLSA)
    x.link("GAMA2").close()


def _undo_trades(x, day):
    agreed, failed, disputed = (x.trade(100, "40.00", BOLSA) for _ in range(3))
    steps = [(x.alfa, after.ASK, agreed), (x.beta, after.CONFIRM, agreed), (x.alfa, after.ASK, disputed)]
    assert [after.claim(*step)[939] for step in steps] == ["0"] * 3
    after.cancel(x, failed)
    assert after.exercise(x.alfa, 100)[722] == "0"


def _trade_futures(x, day):
    price = x.ops.command("show", what="symbols", symbol=FUTURE)["reference"]
    x.alfa.order(SELL, 15, price, FUTURE, {1: "client-1"})
    x.beta.order(BUY, 10, price, FUTURE)
    x.ops.command("deposit", holder="ALFA/client-1", amount="1000.50")
    x.ops.command("deposit", holder="BETA", symbol=BOLSA, shares=100)
    x.ops.command("set-hedge", client="BETA/BETA", symbol=AMX, contracts=500)
    x.ops.command("enrol-commissioner", commissioner=f"C{day}")
    x.ops.command("enrol-clearing-member", clearing_member=f"SL{day}", credit_line=1000)


def _default(x, day):
    """One client's position is being closed in the book, and another will miss its call."""
    price = x.ops.command("show", what="symbols", symbol=FUTURE)["reference"]
    for account in (f"a{day}", f"b{day}"):
        x.gama.order(BUY, 2, price, FUTURE, {1: account})
        x.ops.command("set-failing", party=f"GAMA/{account}")
    case = x.ops.command("open-case", party=f"GAMA/{account}", ground="VII", cause="a drill")["case"]
    assert x.ops.command("declare-default", case=case)["stage"] == "running"


def _manage_access(x, day):
    member, operator, link = f"M{day}", f"op{day}", f"L{day}"
    x.ops.command("add-member", member=member)
    x.ops.command("add-operator", operator=operator, member=member, password=PASSWORD)
    x.ops.command("add-link", link=link, member=member, reset_daily="yes", addresses="127.0.0.0/8")
    assert knock(x, link, operator, "a wrong password") == "credentials"
    x.ops.command("reset-password", operator=operator, password=PASSWORD + "!")
    x.ops.command("set-rate", link=link, rate=5)
    x.ops.command("lock", link=link)
    x.ops.command("deny", operator=operator)
    x.ops.command("suspend-member", member=member)
    assert x.ops.try_command("no-such-verb")[0] == "refused"
    x.venue.submit(LoginRecovered("ops-op", "", "OPS1"))
    x.commit()


def _steer_market(x, day):
    until, suffix, tomorrow = "2026-12-31T15:00:00", day[-2:], date.fromisoformat(day) + timedelta(1)
    x.ops.command("set-filter", member="GAMA", max_quantity=50_000, until=until)
    x.ops.command("set-range", symbol=BOLSA, static=12, dynamic=4, until=until)
    x.ops.command("set-hours", close="13:00", date="2026-12-31")
    x.ops.command("corporate-action", symbol=f"P {suffix}", kind="split", held=1, new=2, ex_date=tomorrow)
    x.ops.command("suspend", symbol=f"L {suffix}", reason="relevant-event")
    x.ops.command("call-auction", symbol=ETF, seconds=600)
    x.alfa.order(SELL, 100, "60.00", ETF)
    x.beta.order(BUY, 300, "60.00", ETF)
