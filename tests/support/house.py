"""The clearing house of a whole exchange, through FIX."""

from decimal import Decimal

from support.futures import BOLSA, EXPIRY, MARCH
from support.peer import BUY, SELL, new_id
from support.quickfix import assert_valid

TUESDAY, WEDNESDAY = "2026-12-22", "2026-12-23"
ANA = "ALFA/ana"


def deal(buyer, seller, contracts, price, account=None, other=None, symbol=MARCH):
    """Returns the buyer's last report."""
    seller.order(SELL, contracts, price, symbol, {1: other})
    return buyer.last(buyer.order(BUY, contracts, price, symbol, {1: account}))


def ask(peer, kind, fields):
    """The acknowledgement, and then the reports."""
    peer.sync()
    answers = peer.ask(kind, fields)
    for message in answers:
        assert_valid(message.raw)
    return answers


def ask_positions(peer, account=None, tags=None):
    parties = {453: 1, 448: peer.comp_id[:-1], 447: "D", 452: 1}
    fields = (
        {710: new_id(), 724: 0} | parties | {1: account, 581: 1, 715: "20261221", 60: "20261221-15:00:00"}
    )
    return ask(peer, "AN", fields | (tags or {}))


def positions(peer, account=None):
    ack, *reports = ask_positions(peer, account)
    assert ack.pick(35, 729, 727) == ("AO", "0", str(len(reports))), ack
    return {(report[1], report[55]): int(report[704]) - int(report[705]) for report in reports}


def collateral(peer, account, tags=None):
    ack, report = ask(peer, "BB", {909: new_id(), 1: account} | (tags or {}))
    assert (ack.pick(35, 945), report.pick(35, 912)) == (("BG", "0"), ("BA", "Y"))
    return report


def news(peer, headline):
    peer.sync()
    found = [message for message in peer.seen if message.pick(35, 148) == ("B", headline)]
    for message in found:
        assert_valid(message.raw)
    return [value for message in found for tag, value in message.fields if tag == 58]


def payers(case):
    paid = {}
    for entry in (entry for entry in case["record"] if entry["kind"] == "paid"):
        paid[entry["party"]] = paid.get(entry["party"], 0) + Decimal(entry["amount"])
    return paid


def settle_at(x, price, day):
    """A trade of one contract between BETA and GAMA makes the day's price."""
    x.clock("14:58:00", day)
    deal(x.beta, x.gama, 1, price)
    x.clock("15:30:00", day)


def pay_by_hand(x, **terms):
    """SLT clears ALFA, and pays nothing unless staff record it."""
    x.ops.command("enrol-clearing-member", clearing_member="SLT", minimum_equity=100_000, **terms)
    x.ops.command("enrol-firm", member="ALFA", clearing_member="SLT")
    x.ops.command("enrol-commissioner", commissioner="vega")
    x.ops.command("deposit", holder="SLT", pot="equity", amount=130_000)
    x.ops.command("deposit", holder="SLT", pot="fund", amount=10_000)
    x.ops.command("deposit", holder=ANA, amount=60_000)


def miss_a_call(x, **terms):
    """Ana buys 100 at 40 and loses 100,000, with 60,000 lodged. That opens case 1."""
    pay_by_hand(x, **terms)
    deal(x.alfa, x.beta, 100, "40.00", "ana")
    settle_at(x, "30.00", "2026-12-21")
    x.clock("10:00:00", TUESDAY)


# For each verb, a command that succeeds once `prepare` has been called.
GOOD = {
    "enrol-clearing-member": {"clearing-member": "SLB"},
    "enrol-firm": {"member": "BETA", "clearing-member": "SLT"},
    "enrol-account": {"account": "ALFA/bruno"},
    "enrol-commissioner": {"commissioner": "ruiz"},
    "transfer-account": {"account": ANA, "clearing-member": "BETA"},
    "set-hedge": {"client": ANA, "symbol": BOLSA, "contracts": 5},
    "set-failing": {"party": "BETA"},
    "deposit": {"holder": ANA, "amount": 5},
    "withdraw": {"holder": ANA, "amount": 5},
    "draw-credit": {"clearing-member": "SLT", "amount": 5},
    "repay-credit": {"clearing-member": "SLT", "amount": 5},
    "correct-settlement": {"symbol": MARCH, "price": "41.00"},
    "postpone-delivery": {"symbol": MARCH, "date": "2027-03-24"},
    "settle-in-cash": {"symbol": MARCH},
    "open-case": {"party": "SLT", "ground": "VII", "cause": "an audit refused"},
    "dismiss-case": {"case": 1},
    "declare-default": {"case": 1},
    "appoint-commissioner": {"case": 1, "commissioner": "vega"},
    "ratify-intervention": {"case": 1, "votes": 5, "seats": 7},
    "decide-case": {"case": 1, "approved": "yes"},
    "defer-closing": {"case": 1, "until": "12:00", "reason": "a thin book"},
    "price-closing": {"case": 1, "symbol": MARCH, "price": "29.00"},
    "use-penalties": {"case": 1},
    "conclude-case": {"case": 1},
    "readmit": {"party": "SLT"},
}
FREE_TEXT = {
    ("open-case", "cause"),
    ("declare-default", "documents"),
    ("decide-case", "minute"),
    ("defer-closing", "reason"),
}


def prepare(x, verb):
    def give(*verbs):
        for each in verbs:
            x.ops.command(each, **GOOD[each])

    if verb in ("ratify-intervention", "conclude-case", "readmit"):
        pay_by_hand(x)
        give("open-case")
        x.ops.command("declare-default", case=1, commissioner="vega")
        give(*["conclude-case"] if verb == "readmit" else [])
    elif "case" in GOOD[verb]:
        miss_a_call(x, credit_line=5000 if verb == "decide-case" else 0)
        x.ops.command("deposit", holder="(house)", pot="penalties", amount=500)
        give(*[] if verb in ("dismiss-case", "declare-default") else ["declare-default"])
        give(*["appoint-commissioner"] if verb == "defer-closing" else [])
    else:
        if verb in ("correct-settlement", "postpone-delivery"):
            x.clock("15:30:00", EXPIRY)
        pay_by_hand(x, credit_line=5000)
        give(*["draw-credit"] if verb == "repay-credit" else [])
