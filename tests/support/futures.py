"""A market with futures on BOLSA A, and ways to look at a series."""

from support.peer import new_id

BOLSA, MARCH, JUNE = "BOLSA A", "BOL MR27", "BOL JN27"
EXPIRY = "2027-03-19"
LISTINGS = """symbol,kind,close,liquidity,index_shares,futures_root
AMX B,share,20.00,high,1000,
BOLSA A,share,40.00,,,BOL
BOLSA B,share,40.00,,,
"""


def listed(x):
    """The security list's entries for futures, by symbol."""
    answer = x.gama.ask("x", {320: new_id(), 559: 4})[-1]
    return {entry[55]: entry for entry in answer.entries(55) if entry[167] == "FUT"}


def settlement(x, symbol=MARCH):
    """The price and its method, on which market data and `show` must agree."""
    entry = x.gama.snapshot("6", symbol).entries(269)[0]
    shown = x.ops.command("show", symbol=symbol)
    assert (shown["settlement_price"], shown["method"]) == (entry[270], entry.get(58))
    return entry[270], entry.get(58)


def notice(x, headline):
    """The text of the latest notice with this headline."""
    notices = x.ops.command("show", what="notices")["notices"]
    return [each["text"] for each in notices if each["headline"] == headline][-1]
