import re

import pytest

from support.peer import BUY, SELL


@pytest.mark.parametrize(
    ("side", "quantity", "price", "symbol", "code"),
    [
        (BUY, 100, "21.00", "AMX B", None),
        (BUY, 100, "21.01", "AMX B", "price-filter"),
        (SELL, 100, "19.00", "AMX B", None),
        (SELL, 100, "18.99", "AMX B", "price-filter"),
        (BUY, 100, "1.00", "AMX B", None),
        (SELL, 100, "900.00", "AMX B", None),
        (BUY, 100, "0.999", "AMX B", None),
        (BUY, 100, "1.001", "AMX B", "tick"),
        (BUY, 100, "0.999", "AAPL *", "tick"),
        (BUY, 100, "20.00001", "AMX B", "tick"),
        (BUY, "100.00", "020.0000000", "AMX B", None),
        (BUY, 100, "0", "AMX B", "tick"),
        (SELL, 100, "-20", "AMX B", "tick"),
        (SELL, 100, "9" * 40, "AMX B", "price-filter"),
        (BUY, 0, "20.00", "AMX B", "lot"),
        (BUY, -5, "20.00", "AMX B", "lot"),
        (BUY, "1.5", "20.00", "AMX B", "lot"),
        (BUY, 150, "0.50", "HOMEX *", "lot"),
        (BUY, 10_000_000, "20.00", "AMX B", None),
        (BUY, 10_000_001, "1.00", "AMX B", "quantity-filter"),
        (BUY, "9" * 40, "1.00", "AMX B", "quantity-filter"),
        (BUY, 10_000_000, "20.01", "AMX B", "amount-filter"),
        (BUY, 100, "20.00", "NOPE A", "unknown-symbol"),
        (BUY, None, "20.00", "AMX B", "missing-field"),
        (BUY, 100, None, "AMX B", "missing-field"),
        ("8", 100, "20.00", "AMX B", "unsupported"),
    ],
)
def test_each_filter_refuses_just_past_its_limit(launch, side, quantity, price, symbol, code):
    answer = launch(filters={"price_percent": 5}).alfa.try_order(side, quantity, price, symbol)
    assert (answer[150], answer.code) == ("8" if code else "0", code)
    assert code is None or re.fullmatch(r"[a-z-]+: .+ \(\d+\.\d{3}[ IV]*\)", answer[58])


def test_a_refusal_is_a_plain_sentence_with_its_article(launch):
    answer = launch(filters={"price_percent": 5}).alfa.try_order(BUY, 100, "21.50")
    assert answer[58] == "price-filter: 21.50 is more than 5% above 20.00 (5.074 V)"


@pytest.mark.parametrize(("quantity", "code"), [(99, "price-filter"), (100, None)])
def test_the_price_filter_follows_trades_that_set_the_price_even_within_a_round(launch, quantity, code):
    x = launch(filters={"price_percent": 5})
    x.beta.order(SELL, quantity, "21.00")
    orders = [x.alfa.order_fields(BUY, quantity, "21.00"), x.alfa.order_fields(BUY, 1, "21.50")]
    x.alfa.write(b"".join(x.alfa.encode("D", order) for order in orders))
    assert x.alfa.sync()[-1].code == code


def test_zero_turns_a_filter_off(launch):
    x = launch(filters={"max_quantity": 0, "max_amount": 0})
    assert x.alfa.try_order(BUY, 50_000_000, "20.00")[150] == "0"


@pytest.mark.parametrize("tags", [{40: "3"}, {59: "2"}, {110: 50}, {99: "19.00"}])
def test_terms_that_we_would_not_honour_are_refused_rather_than_ignored(x, tags):
    assert x.alfa.try_order(BUY, 100, "20.00", tags=tags).code == "unsupported"


@pytest.mark.parametrize("first_price", ["20.00", "20.005", "0"])
def test_an_id_is_used_once_a_day_refused_or_not_and_across_a_crash(x, first_price):
    x.alfa.try_order(BUY, 100, first_price, tags={11: "once"})
    x.kill()
    x.start()
    assert x.alfa.try_order(BUY, 100, "40.00", "BOLSA A", {11: "once"}).pick(150, 103) == ("8", "6")
    assert x.alfa.ask("D", x.alfa.order_fields(BUY, 100, "20.00", tags={11: "once"}), {97: "Y"}) == []
    assert x.link("ALFA2").try_order(BUY, 100, "20.00", tags={11: "once"})[150] == "0"


def test_an_id_is_free_again_the_next_day(x):
    used = x.trade(100, "20.00")[11]
    x.clock("09:00:00", day="2026-12-22")
    assert x.alfa.try_order(BUY, 100, "20.00", tags={11: used})[150] == "0"


@pytest.mark.parametrize("tag", [1, 11])
def test_ids_and_accounts_have_a_stated_length(x, tag):
    assert x.alfa.try_order(BUY, 100, "20.00", tags={tag: "x" * 64})[150] == "0"
    assert x.alfa.try_order(BUY, 100, "20.00", tags={tag: "y" * 65}).code == "too-long"
