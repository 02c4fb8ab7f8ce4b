from support.clearing import JUNE, MARCH, SHARE, Desk

ANA, OTHER = "ALFA/ana", "GAMA/GAMA"


def test_the_limit_counts_a_side_over_series_accounts_and_open_orders():
    d = Desk(accounts=[{"name": "ana", "firm": firm, "client": "ANA"} for firm in ("ALFA", "BETA")])
    d.trade(ANA, OTHER, 12_000)
    d.trade("BETA/ana", OTHER, 5_000, series=JUNE)
    assert d.check(ANA, 2_000, resting={JUNE: 1_000}) is None
    assert d.check(ANA, 2_001, resting={JUNE: 1_000}) == "position-limit"
    assert d.check(ANA, 32_000, buying=False) is None
    assert d.check(ANA, 32_001, buying=False) == "position-limit"


def test_an_order_that_reduces_passes_even_beyond_the_limit():
    d = Desk(rules={"underlyings": [{"symbol": SHARE, "position_limit": 10}]})
    d.trade(ANA, OTHER, 50)
    d.trade(OTHER, ANA, 50, series=JUNE)
    assert (d.check(ANA, 5, buying=False), d.check(ANA, 1)) == (None, "position-limit")


def test_a_hedge_passes_the_limit_and_lapses_unless_proven_by_the_next_day():
    d = Desk()
    for client in (ANA, "ALFA/bruno"):
        d.ok("set_hedge", client, SHARE, 5_000, proven=False)
    assert (d.check(ANA, 25_000), d.check(ANA, 25_001)) == (None, "position-limit")
    d.trade(ANA, OTHER, 23_000, series=MARCH)
    d.clock("23:00", days=1)
    d.ok("set_hedge", "ALFA/bruno", SHARE, 5_000, proven=True)
    assert d.check(ANA) is None
    d.clock("08:00", days=1)
    assert (d.check(ANA), d.check("ALFA/bruno", 25_000)) == ("position-limit", None)
    assert [n.text[-25:] for n in d.news("MexDer V.2")] == ["must close 3000 contracts"]


def test_a_rejected_hedge_ends_at_once():
    d = Desk()
    d.ok("set_hedge", ANA, SHARE, 5_000, proven=True)
    d.ok("set_hedge", ANA, SHARE, 0, proven=False)
    assert (d.check(ANA, 20_001), d.state.hedges) == ("position-limit", {})
