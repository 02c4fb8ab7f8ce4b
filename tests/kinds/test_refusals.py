"""Terms that make no sense, alone or together. None may stop the exchange."""

import random

import pytest

from support import kinds
from support.kinds import (
    ACTIVE,
    AT_CLOSE,
    DAY_VWAP,
    IOC,
    LONGEST,
    MARKET,
    MIDPOINT,
    PASSIVE,
    TO_LIMIT,
    codes,
    deal,
    deal_fields,
    opposite,
    quote,
    through,
    until,
)
from support.market import AMX
from support.peer import BUY, SELL

UNPRICED = {44: None}
REFUSED = {
    "combination": [
        *(UNPRICED | MARKET | tags for tags in (LONGEST, until("10:00:00"), {111: 50})),
        *(ACTIVE | tags for tags in (IOC, LONGEST, {211: 1})),
        *(MIDPOINT | tags for tags in (kinds.FOK, LONGEST, {111: 50}, {2362: "a"})),
        *(UNPRICED | DAY_VWAP | tags for tags in (IOC, {59: 7}, {111: 50}, {2362: "a"})),
        *(TO_LIMIT, AT_CLOSE, DAY_VWAP, {59: 7}, {9001: "Y"}, IOC | {111: 50}),
        UNPRICED | AT_CLOSE | {9001: "Y"},
    ],
    "validity": [
        *({59: 6}, until("10:00:00") | through("2026-12-22"), until("09:00:00")),
        *({59: 6, 126: f"{day}-23:59:60"} for day in ("00010101", "19691231", "20261222", "99991231")),
        *(through(day) for day in ("0001-01-01", "2026-12-20", "2027-01-21", "9999-12-31")),
    ],
    "iceberg": [{111: shown} for shown in (4, 0, -100, "50.5", "50.00001", 10**30)],
    "offset": [
        *(opposite(ticks) for ticks in (0, 1, -101, "-1.5", None, "-0.00001", -(10**30), 10**30)),
        opposite(-1) | {836: 0},
    ],
    "missing-field": [UNPRICED | tags for tags in (ACTIVE, PASSIVE, opposite(-1))],
    "self-trade": [{2964: 1}, {2362: "a", 2964: 4}, {2362: "a" * 65}],
    "unsupported": [
        {40: "P"},
        {18: "M"},
        {40: "P", 18: "M W"},
        {9002: "block"},
        UNPRICED | MARKET | {9001: "y"},
    ],
    "tick": [PASSIVE | {44: "19.995"}, MARKET | {44: "20.005"}, MIDPOINT | {44: "19.99999"}],
    "lot": [{55: "HOMEX *", 44: "0.5", 111: 50}],
}


@pytest.mark.parametrize("code", REFUSED)
def test_an_order_that_makes_no_sense_is_refused_with_the_reason(x, code):
    quote(x)
    for tags in REFUSED[code]:
        answer = x.alfa.try_order(BUY, 100, "19.95", tags=tags)
        assert (answer[150], answer.code) == ("8", code), tags


@pytest.mark.parametrize("tags", [PASSIVE, MIDPOINT, MARKET])
def test_a_replace_cannot_change_the_type(x, tags):
    assert x.alfa.replace(x.alfa.order(BUY, 100, "19.95"), tags).code == "mismatch"


@pytest.mark.parametrize(
    ("tags", "sides", "code"),
    [
        ({}, (BUY, BUY), "legs"),
        ({}, (BUY,), "legs"),
        ({9002: "block"}, (BUY,), "legs"),
        ({9002: "block", 9004: "BETA"}, (BUY, SELL), "legs"),
        ({9002: "block", 9004: "ALFA"}, (BUY,), "legs"),
        ({9002: "block", 9004: "NADIE"}, (BUY,), "legs"),
        ({9002: "registration", 9004: "BETA"}, (BUY,), "legs"),
        ({}, (BUY, "8"), "unsupported"),
        ({9002: "midpoint"}, (BUY, SELL), "unsupported"),
        ({44: None}, (BUY, SELL), "missing-field"),
        ({40: 1}, (BUY, SELL), "missing-field"),
        ({55: "NADA"}, (BUY, SELL), "unknown-symbol"),
        ({44: "900"}, (BUY, SELL), "amount-filter"),
    ],
)
def test_each_leg_of_a_refused_cross_gets_the_reason_and_spends_its_id(x, tags, sides, code):
    legs = deal(x.alfa, 500_000, "20.00", tags=tags, sides=sides)
    assert codes(legs) == [code] * len(sides)
    assert x.alfa.try_order(BUY, 100, "20.00", tags={11: legs[-1][11]}).code == "duplicate"


@pytest.mark.parametrize(
    ("kind", "article"),
    [
        (None, "5.038"),
        ("block", "5.058"),
        ("exception-vwap", "5.054.01"),
        ("exception-average", "5.054.01"),
        ("registration", "5.056"),
        ("placement", "5.015"),
        ("listing", "5.015"),
        ("overallotment", "5.017"),
    ],
)
def test_a_reported_trade_that_lacks_a_term_is_refused_under_its_own_article(x, kind, article):
    unpriced = deal(x.alfa, 500_000, None, tags={9002: kind})[0]
    lopsided = deal(x.alfa, 500_000, "20.00", tags={9002: kind}, sides=(BUY, BUY))[0]
    assert [(leg.code, leg[58].split()[-1]) for leg in (unpriced, lopsided)] == [
        (code, f"({article})") for code in ("missing-field", "legs")
    ]


def test_a_leg_that_repeats_an_orders_id_leaves_that_order_alone(x):
    order = x.alfa.order(BUY, 100, "19.00", tags={11: "same.1"})
    assert codes(deal(x.alfa, 100, "20.00", name="same")) == ["duplicate"] * 2
    assert x.alfa.cancel(order)[150] == "4"


def test_a_resent_cross_is_ignored(x):
    fields = deal_fields(x.alfa, 100, "20.00")
    assert [len(x.alfa.ask("s", fields, {97: "Y"})) for _ in range(2)] == [4, 0]


@pytest.mark.parametrize("sides", [(), (BUY, SELL, BUY)])
def test_a_cross_has_one_or_two_sides(x, sides):
    assert [m[35] for m in x.alfa.ask("s", deal_fields(x.alfa, 100, "20.00", sides=sides))] == ["j"]


def test_a_leg_may_carry_standard_fields_that_we_do_not_use(x):
    extras = [(526, "other"), (453, 1), (448, "me"), (447, "D"), (452, 11), (1, "client"), (581, 1)]
    fields = [
        each
        for field in deal_fields(x.alfa, 100, "20.00")
        for each in ([field, *extras] if field[0] == 11 else [field])
    ]
    assert [m.pick(150, 1) for m in x.alfa.ask("s", fields)] == [(kind, "client") for kind in "00FF"]


ODD = [
    *(
        "0",
        "1",
        "2",
        "3",
        "5",
        "6",
        "7",
        "-1",
        "K",
        "P",
        "M",
        "R 6",
        "Y",
        " ",
        "0.00001",
        "20",
        "9" * 30,
        "ñ" * 70,
    ),
    *("99991231-23:59:60.999999999", "00010101-00:00:00", "19700101-00:00:00", "99991231", "00010101"),
    *("block", "exception-vwap", "placement", "BETA", None),
]
TAGS = (18, 38, 40, 44, 54, 59, 111, 126, 211, 432, 528, 529, 836, 2362, 2964, 9001, 9002, 9004, 9005, 9006)


@pytest.mark.parametrize("seed", range(2))
def test_odd_values_and_groups_always_get_an_answer(x, seed):
    dice = random.Random(seed)
    sound = [{}, MARKET, PASSIVE, MIDPOINT, opposite(-1), until("10:00:00"), through("2026-12-22")]
    for _ in range(300):
        odd = {dice.choice(TAGS): dice.choice(ODD) for _ in range(dice.randint(1, 2))}
        tags = dice.choice(sound)
        if tags and dice.random() < 0.5:
            odd = {dice.choice(list(tags)): dice.choice(ODD)}
        fields = deal_fields(x.alfa, 500_000, "20.00", dice.choice([AMX, kinds.ETF]), odd)
        fields.insert(dice.randrange(len(fields)), dice.choice(fields))
        del fields[dice.randrange(len(fields))]
        order = x.alfa.order_fields(BUY, 100, "19.95", tags=tags | odd)
        assert x.alfa.ask("s", fields)
        assert x.alfa.ask("D", order)
        assert x.alfa.ask(
            "G", order | {41: order[11], 11: f"{order[11]}g", dice.choice(TAGS): dice.choice(ODD)}
        )
    x.stop()
    x.start()
