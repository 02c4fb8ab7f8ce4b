"""Drop copy and trade capture: a member sees its own business, and nobody else's."""

from remate.gateway.posttrade.requests import MOST_REPORTS
from support import kinds
from support.after import cancel, capture, heard
from support.peer import BUY, SELL
from support.trading_day import BOLSA, TUESDAY


def trades(answers):
    return [m[527] for m in answers if m[35] == "AE"]


def test_a_drop_copy_gets_every_report_of_its_members_links_with_the_same_exec_id(x):
    copy, stranger = x.link("ALFA9"), x.link("GAMA9")
    cancel(x, x.trade(100, "20.00"))
    x.alfa.try_order(BUY, 100, "20.001")
    other = x.link("ALFA2")
    other.cancel(other.replace(other.order(BUY, 100, "19.00"), {38: 50}))
    originals = [(peer.comp_id, *m.pick(17, 150, 11)) for peer in (x.alfa, other) for m in heard(peer, "8")]
    assert [m.pick(526, 17, 150, 11) for m in heard(copy, "8")] == originals
    assert [row[2] for row in originals] == list("0FH8054")
    assert heard(stranger, "8") == []
    assert copy.try_order(BUY, 100, "19.00").pick(35, 380) == ("j", "6")


def test_a_drop_copy_that_was_logged_off_gets_what_it_missed(x, restart):
    x.link("ALFA9").logout()
    fill = x.trade(100, "20.00")
    restart(x)
    copies = [m for m in x.link("ALFA9").ask("2", {7: 1, 16: 0}) if m[35] == "8"]
    assert [m.pick(150, 43) for m in copies] == [("0", "Y"), ("F", "Y")]
    assert copies[-1][17] == fill[17]


def test_a_request_gives_the_members_own_side_of_its_standing_trades(x, restart):
    fill = x.trade(100, "20.00")
    cancel(x, x.trade(100, "20.00"))
    kinds.deal(x.link("ALFA2"), 100, "40.00", BOLSA)
    restart(x)
    own, crossed = capture(x.link("ALFA9"), {568: "r"})
    assert own.pick(527, 17, 32, 31, 54, 37, 11) == fill.pick(527, 17, 32, 31, 54, 37, 11)
    assert own.pick(568, 552, 748, 912, 75, 64) == ("r", "1", "2", "N", "20261221", "20261222")
    assert crossed.pick(552, 912) == ("2", "Y")
    assert b"BETA" not in own.raw
    for tags in ({}, {37: fill[37]}, {17: fill[17]}):
        assert [m.pick(35, 748, 749) for m in capture(x.gama, tags)] == [("AQ", "0", "0")]


def test_a_request_is_narrowed_by_symbol_order_fill_and_date(x):
    first, _ = x.trade(100, "20.00"), x.trade(100, "40.00", BOLSA)
    x.clock("09:00:00", TUESDAY)
    x.trade(100, "20.00")
    for tags in ({37: first[37]}, {11: first[11]}, {17: first[17]}):
        assert trades(capture(x.alfa, tags)) == ["1"]
    assert trades(capture(x.alfa, {55: BOLSA})) == ["2"]
    assert trades(capture(x.alfa, {55: "[N/A]", 9007: 1})) == ["2", "3"]
    assert trades(capture(x.alfa, more=[(580, 1), (75, "20261222")])) == ["3"]
    assert trades(capture(x.alfa, more=[(580, 2), (75, "20261201"), (75, "20261221")])) == ["1", "2"]


def test_a_client_id_finds_the_members_own_orders_of_any_link_and_unsettled_day(x, restart):
    def cross(seller, client_id):
        seller.order(SELL, 100, "20.00", tags={11: client_id, 1: "mine"})
        x.beta.order(BUY, 100, "20.00", tags={1: "mine"})

    cross(x.alfa, "mine")
    for number in range(70):  # enough to fill pages of finished orders
        cross(x.alfa, f"other{number}")
    cross(x.gama, "mine")
    x.clock("09:00:00", TUESDAY)
    cross(x.link("ALFA2"), "mine")
    restart(x)
    assert trades(capture(x.alfa, {11: "mine"})) == ["1", "73"]
    assert trades(capture(x.alfa, {11: "mine", 17: "73S"})) == ["73"]
    for peer, tags in ((x.beta, {11: "mine"}), (x.alfa, {11: "AMX B"}), (x.alfa, {11: "mine", 17: "73B"})):
        assert trades(capture(peer, tags)) == []


def test_a_request_that_cannot_be_met_is_refused(x):
    x.trade(100, "20.00")
    for tags, result in (({569: 2}, "8"), ({55: "NADA"}, "1"), ({568: "r" * 5000}, "99")):
        assert [m.pick(35, 749, 750) for m in capture(x.alfa, tags)] == [("AQ", result, "2")]


def test_a_subscriber_hears_trades_and_cancellations_until_it_stops(x):
    copy = x.link("ALFA9")
    for peer in (copy, x.gama):
        capture(peer, {263: 1, 568: "live"})
    cancel(x, x.trade(100, "20.00"))
    capture(copy, {263: 2, 568: "live"})
    x.trade(100, "20.00")
    assert [m.pick(568, 150, 527) for m in heard(copy, "AE")] == [("live", "F", "1"), ("live", "H", "1")]
    assert heard(x.gama, "AE") == []


def test_a_long_answer_says_where_to_go_on(launch):
    x = launch()
    x.alfa.order(SELL, MOST_REPORTS + 1, "20.00")
    x.beta.write(
        b"".join(x.beta.encode("D", x.beta.order_fields(BUY, 1, 20)) for _ in range(MOST_REPORTS + 1))
    )
    *reports, last = capture(x.link("ALFA2"))
    assert (len(reports), last.code) == (MOST_REPORTS, "too-many")
    assert f"9007={MOST_REPORTS}" in last[58]
    assert trades(capture(x.link("ALFA2"), {9007: MOST_REPORTS})) == [str(MOST_REPORTS + 1)]
