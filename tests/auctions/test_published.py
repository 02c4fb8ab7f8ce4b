"""Worked auctions that other exchanges have published, with prices counted in ticks.

The figures are from Deutsche Börse's Xetra Release 14.0 market models for equities (13.1.2) and for the
continuous auction (9.2), and its Functional System Training of July 2014 (slide 33); BNB Beacon Chain's
"Match Steps and Examples"; CME Globex's "Application of the Indicative Opening Price Rules"; and
MarketGrid's "Single-Price Auction".
"""

from decimal import Decimal

import pytest

from support.market import AMX, DAY
from support.peer import BUY, SELL

# Bids, offers, the reference price where it matters, and the published price and volume.
EXAMPLES = {
    "Xetra equities 1": ("200@202 200@201 300@200", "100@200 200@198 400@197", None, 200, 700),
    "Xetra equities 2": ("400@202 200@201", "300@199 200@198", None, 201, 500),
    "Xetra equities 5b": ("300@202 200@201", "300@199 200@198", 202, 201, 500),
    "Xetra equities 7": ("80@200 80@199", "80@201", None, None, 0),
    "Xetra training 5": ("300@202 200@201", "300@199 200@198", 199, 199, 500),
    "Xetra continuous auction 3": ("300@202 100@201 100@199 400@197", "200@201 600@198", None, 198, 500),
    "BNB 1": ("150@100 150@98", "250@98 50@97", None, 98, 300),
    "BNB 3": ("300@102 100@100 200@99 300@98", "250@98 250@97 1000@96", None, 96, 900),
    "BNB 6.1": ("25@100 25@97", "25@98 25@95", 99, 99, 25),
    "CME 1": (
        "10@51 20@50 30@49 40@48 50@47 70@46 100@45 1@44 30@43",
        "30@51 100@50 1@49 25@48 1@47 100@46 90@45 4@44 6@43",
        None,
        46,
        200,
    ),
    "MarketGrid 1": (
        "45@130 95@129 25@128 35@127 25@126 55@125 200@124 80@123 60@122",
        "35@131 50@130 10@129 15@128 10@127 20@126 90@125 155@124 125@123 10@122",
        None,
        124,
        290,
    ),
}


def pesos(ticks):
    return 10 + Decimal(ticks) / 100


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_opening_gives_the_published_price_and_volume(launch, name):
    bids, offers, reference, price, volume = EXAMPLES[name]
    x = launch(at=f"{DAY}T08:10:00", listings=f"symbol,kind,close\n{AMX},share,{pesos(reference or 150)}\n")
    for peer, side, orders in ((x.beta, BUY, bids), (x.alfa, SELL, offers)):
        for quantity, limit in (order.split("@") for order in orders.split()):
            peer.order(side, quantity, pesos(limit))
    x.clock("08:30:00")
    fills = [m for m in x.alfa.sync() if m[150] == "F"]
    assert {Decimal(fill[31]) for fill in fills} == ({pesos(price)} if price else set())
    assert sum(int(fill[32]) for fill in fills) == volume
