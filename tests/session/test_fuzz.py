"""An exception in any handler stops the exchange, so no message may cause one."""

import random
from string import ascii_letters, ascii_uppercase

import pytest

from remate.gateway.fix import tag
from support.market import AMX
from support.peer import BUY, SELL, new_id

HEADER = {34, 43, 49, 52, 56, 122}
TAGS = sorted({value for name, value in vars(tag).items() if name.isupper()} - HEADER)
TYPES = [*"6789", *ascii_letters.replace("A", ""), *(a + b for a in "AB" for b in ascii_uppercase)]
NOW = "20261221-15:00:00"
VALUES = [
    *"0123456789ABCKMPNY",
    *("", " ", "-1", "-0", "0.0001", "0.00001", "1.5", "100", "19.99", "1e3", "ñ\xff", "\x00", "=", "{0}%s"),
    *(2**31, 2**63, -(2**63), 10**14 - 1, 10**18 - 1, 1 - 10**18, "9" * 5000, "x" * 5000),
    *(AMX, "HOMEX *", "AAPL *", "MX01AM050019", NOW, "00010101-00:00:00", "99991231-23:59:60", "20261222"),
    *("set-clock", "unlock", "operator=", "operator=alfa-op", "to=", "to=0001-01-01T00:00:00", "to=ñ"),
    *("to=9999-12-31T23:59:59", "to=2026-12-21T09:00:00+99:00", "to=2026-12-21T09:00:00Z"),
]


def sound_message(peer, chance, ids):
    side = BUY if peer.comp_id == "ALFA1" else SELL
    order = peer.order_fields(side, chance.choice([100, 300]), chance.choice(["19.99", "20", "20.01"]))
    former = chance.choice(ids[-3:])
    kind, fields = chance.choice(
        [
            *[("D", order)] * 4,
            ("F", order | {41: former}),
            ("G", order | {41: former}),
            ("H", {11: former, 55: AMX, 54: side}),
            ("q", {11: new_id(), 530: chance.choice("17"), 55: AMX, 60: NOW}),
            ("AF", {584: "a", 585: chance.choice("17"), 55: AMX}),
            ("V", peer.market_request("012456789", mode=chance.choice("012"), more=[(265, 1)])),
            ("x", {320: "a", 559: chance.choice("04"), 55: AMX}),
            ("e", {324: "a", 55: AMX, 263: chance.choice("012")}),
            ("BE", {923: "a", 924: chance.choice("34"), 553: "alfa-op", 554: "old", 925: "short"}),
            ("C", {164: "a", 94: 0, 147: "unlock", 33: 1, 58: "operator=alfa-op"}),
            ("C", {164: "a", 94: 0, 147: "set-clock", 33: 1, 58: "to=2026-12-21T09:00:00"}),
            (chance.choice(TYPES), order),
        ]
    )
    if kind in ("D", "G"):
        ids.append(order[11])
    return kind, list(fields.items() if isinstance(fields, dict) else fields)


def mutate(fields, chance):
    at = chance.randrange(len(fields))
    changed = (fields[at][0], chance.choice(VALUES))
    added = (chance.choice(TAGS), chance.choice(VALUES))
    fields[at : at + 1] = chance.choice([[], [changed], [changed], [fields[at], added], [fields[at]] * 2])


@pytest.mark.parametrize("seed", range(3))
def test_no_application_message_stops_the_exchange_or_its_recovery(launch, seed):
    x = launch(filters={"price_percent": 5} if seed else {"max_quantity": 0, "max_amount": 0})
    chance, peers = random.Random(seed), {peer: ["none"] for peer in (x.alfa, x.beta, x.ops)}
    for _ in range(600):
        peer = chance.choice(list(peers))
        for _ in range(8):
            kind, fields = sound_message(peer, chance, peers[peer])
            for _ in range(chance.randint(0, 2)):
                mutate(fields, chance)
            peer.feed(peer.encode(kind, fields))
        peer.sync()
    seen = [message for peer in peers for message in peer.seen]
    assert {m[35] for m in seen} >= {*"389CWXYfjry", "BF"}
    assert {m[150] for m in seen} >= set("0458FI")
    assert all(value for message in seen for _, value in message.fields)
    books = x.gama.depth(BUY), x.gama.depth(SELL)
    for interrupt in (x.kill, x.stop):
        interrupt()
        x.start()
        assert (x.gama.depth(BUY), x.gama.depth(SELL)) == books
