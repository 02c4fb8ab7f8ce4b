"""The harness's requests, and how it matches answers to them."""

import re
from collections import Counter
from decimal import Decimal

import pytest

from remate.client.load.flow import Flow, Market, make_flows
from remate.client.load.ledger import Ledger
from remate.client.load.line import frame
from remate.client.wire import take_message

MARKET = Market({"AMX B": Decimal("20.00"), "BOLSA A": Decimal("40.004")})


def test_the_seed_gives_the_flow_and_the_manual_its_mix():
    [flow] = make_flows(MARKET, 1, 20_000, 1, "r")
    assert [flow] == make_flows(MARKET, 1, 20_000, 1, "r") != make_flows(MARKET, 1, 20_000, 2, "r")
    kinds = Counter(
        "IOC" if b"59=3" in body else chr(kind) for kind, body in zip(flow.kinds, flow.bodies, strict=True)
    )
    shares = {kind: count / 200 for kind, count in kinds.items()}
    assert shares == pytest.approx({"D": 40, "F": 38, "G": 14, "IOC": 8}, abs=2)


@pytest.mark.parametrize("requests", [1, 2, 3, 4, 11, 400])
def test_a_flow_has_no_refused_order_and_leaves_none_resting(x, requests):
    flows = make_flows(MARKET, 2, requests, requests, "r")
    assert sum(len(flow.bodies) for flow in flows) == requests
    for peer, flow in zip((x.alfa, x.beta), flows, strict=True):
        for kind, body in zip(flow.kinds, flow.bodies, strict=True):
            fields = [(int(tag), value) for tag, value in re.findall(r"(\d+)=(.*?)\x01", body.decode())]
            answer = peer.ask(chr(kind), [*fields, (60, "20261221-15:00:00")])[0]
            assert answer[150] in ("0", "4", "5") or answer.code in ("too-late", "unknown-order")
    assert x.ops.command("show", what="orders")["orders"] == []


@pytest.mark.parametrize("length", range(220, 300, 7))
def test_a_frame_of_any_length_has_the_right_checksum(length):
    assert take_message(bytearray(frame(b"35=0\x0158=%b\x01" % (b"\xff" * length))))[58] == "ÿ" * length


@pytest.mark.parametrize("piece", [1, 1000])
@pytest.mark.parametrize(
    ("messages", "answered", "twice", "strays"),
    [
        (["35=8|11=r0|150=0", "35=8|11=r0|150=F", "35=8|11=r0|150=4"], [0], 0, 0),
        (["35=8|150=F|11=r0"], [0], 0, 0),
        (["35=8|11=r0|150=A", "35=8|11=r1|150=E", "35=8|11=r2|150=6"], [], 0, 0),
        (["35=8|41=r0|11=r1|150=5", "35=8|11=r1|150=4", "35=8|11=r2|150=4"], [1, 2], 0, 0),
        (["35=8|11=r0|150=8", "35=9|11=r2", "35=3|45=11"], [0, 1, 2], 0, 0),
        (["35=8|11=r0|150=0", "35=8|11=r0|150=0", "35=j|45=10"], [0], 2, 0),
        (["35=8|11=r2|150=4", "35=9|11=r2"], [2], 1, 0),
        (["35=8|11=r3|150=0", "35=9|11=r9"], [], 0, 2),
        (["35=8|11=other0|150=0", "35=8|11=r0x|150=0", "35=3|45=9", "35=3|45=13"], [], 0, 0),
    ],
)
def test_each_request_has_one_kind_of_answer_however_the_bytes_come(messages, answered, twice, strays, piece):
    ledger = Ledger(Flow(b"r", bytearray(b"DGFD"), [b""] * 4))
    ledger.note_sent(10, 3, now=1)
    data = b"".join(frame(f"{text}|".replace("|", "\x01").encode()) for text in messages)
    for start in range(0, len(data), piece):
        ledger.read(data[start : start + piece], now=2)
    assert [number for number, time in enumerate(ledger.answered_at) if time] == answered
    assert (ledger.answered, ledger.answered_twice, ledger.strays) == (len(answered), twice, strays)
