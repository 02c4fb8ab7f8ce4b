import pytest

from remate.record.archive import Archive
from remate.record.explain.search import explain_order
from support import kinds
from support.market import DAY
from support.mixer import MARKET, Mixer
from support.peer import BUY, SELL
from support.trading_day import TUESDAY


@pytest.fixture
def story(read):
    return lambda x, line: [each.split("  ")[-1] for each in read(x, f"explain {line}").splitlines()]


def test_an_order_is_told_from_its_entry_to_its_end_by_any_of_its_ids(x, story):
    x.beta.order(BUY, 100, "20.05")
    order = x.alfa.order(SELL, 500, "20", tags={11: "a"})
    x.gama.order(BUY, 50, "20.10")
    order = x.alfa.replace(order, {11: "b", 38: 400})
    refused = x.alfa.replace(order, {11: "c", 44: "20.001"})
    x.ops.command("cancel-trade", trade=2, reason="system-failure")
    undone = x.alfa.last(order)
    x.alfa.cancel(order, {11: "d"})
    who = "Operator alfa-op on ALFA1"
    assert story(x, "2") == [
        f"{who} entered order 2, as a: sell 500 AMX B at 20.00 (limit, day). It got folio 2 (5.033).",
        "In trade 1 it sold 100 at 20.05 to BETA's order 1, which was waiting and so set the price (5.035), "
        "which left 400.",
        "Its 400 waited in the book, by price and then time, "
        "as nothing more on the other side met its price (5.034).",
        "In trade 2 it sold 50 at 20.00 to GAMA's order 3, which came later and took its price (5.035), "
        "which left 350.",
        f"{who} changed it, as b, to sell 400 AMX B at 20.00 (limit, day). "
        "It kept its folio and its place (5.032).",
        f"{who} asked to change b, as c. It was refused: {refused[58]}.",
        f"Trade 2, of 50 at 20.00, was cancelled: {undone[58]}. Its quantity did not return to the book.",
        f"{who} cancelled it, as d (5.032).",
        "Order 2 is cancelled: 100 of 400 traded, at an average price of 20.05.",
    ]
    for client_id in "abcd":
        assert story(x, f"{client_id} --link ALFA1") == story(x, "2")


def test_only_the_order_that_reached_beyond_the_range_started_the_auction_even_within_one_round(x, story):
    x.gama.order(SELL, 100, "21.50")
    peer = x.alfa
    for price in ("19", "21.50", "19.50"):
        peer.feed(peer.encode("D", peer.order_fields(BUY, 100, price)))
    x.commit()
    x.clock("09:05:00")
    before, cause, after = (story(x, order)[1:] for order in "234")
    assert "by price and then time" in before[0]
    assert before[1].startswith("AMX B entered the phase volatility-auction")
    assert cause[0].startswith("It reached beyond the dynamic range (10.009.01), so AMX B entered")
    assert "at the auction's one price (5.011 II)" in cause[2]
    assert after[:2] == [
        "Its 100 waited in the book, as nothing trades in the phase volatility-auction (5.060).",
        "AMX B entered the phase continuous.",
    ]


def test_an_order_that_may_not_rest_never_waits_and_a_hidden_one_says_what_for(x, story):
    x.alfa.order(BUY, 100, "20", tags=kinds.IOC)
    x.alfa.order(BUY, 100, None, tags=kinds.AT_CLOSE)
    assert story(x, "1")[1].startswith("The 100 that it had left ended: ")
    assert story(x, "2")[1] == "Its 100 waited unseen, for the closing price and a counterpart (5.046)."


def test_a_refused_order_is_found_by_its_client_id_on_each_day_that_it_was_used(x, story, read):
    refused = x.alfa.try_order(BUY, 100, "20", "NO\x1bSUCH", tags={11: "a"})
    x.beta.order(BUY, 100, "20", tags={11: "a"})
    x.clock("09:00:00", TUESDAY)
    x.alfa.order(BUY, 100, "20", tags={11: "a"})
    first = "Operator alfa-op on ALFA1 sent an order to buy 100 NO?SUCH at 20, as a. "
    first += f"It was refused: {refused[58]}."
    assert story(x, f"a --link ALFA1 --day {DAY}") == [first.replace("\x1b", "?")]
    assert story(x, "a --link ALFA1")[-1] == "Order 2 is open: 0 of 100 traded."
    assert "has no ClOrdID" in read(x, "explain a --link GAMA1", 2)
    assert "has no order 3" in read(x, "explain 3", 2)
    assert "give --link" in read(x, "explain a", 2)


def test_every_order_of_a_mixed_run_has_a_story_in_time_order_with_all_its_trades(launch, rows):
    x = launch(**MARKET)
    mixer = Mixer(x, 2)
    for _ in range(200):
        mixer.step()
    trades = rows(x, "trades", "trade buy_order sell_order")
    assert len(trades) > 10
    for order in range(1, x.state.tape.orders + 1):
        *lines, _ = explain_order(Archive(x.data), order)
        assert lines == sorted(lines, key=lambda line: line[0])
        told = [int(text.split()[2]) for _, text in lines if text.startswith("In trade")]
        assert told == [number for number, *orders in trades if order in orders]
