"""What the tests of the trading day share: a wider market, and ways to watch it."""

from support.market import AMX
from support.mirror import Mirror
from support.peer import BUY, SELL
from support.quickfix import assert_valid

BOLSA = "BOLSA A"
TUESDAY = "2026-12-22"
EVERY_KIND = """symbol,kind,close,liquidity,index_shares,underlying,scheme
AMX B,share,20.00,high,,,
AMX A,share,20.00,,,,
BOLSA A,share,40.00,,,,
HOMEX *,share,0.500,,,,
PENNY *,share,0.500,high,,,
CEMEX CPO,cpo,10.00,high,,,
FUNO 11,fibra,30.00,,,,
AAPL *,sic,5000.00,,,,
DEBT 26,obligation,100.00,,,,
AMX712E DC1,warrant,2.00,,,AMX B,
NAFTRAC ISHRS,etf,60.00,,,,
CUPON 1,coupon,5.00,,,,
QUIET *,share,10.00,,,,auction
"""


def phase(x, symbol=AMX):
    return x.gama.status(symbol)[625]


def static_limits(x, symbol=AMX):
    return x.gama.status(symbol).pick(333, 332)


def dynamic_limits(x, symbol=AMX):
    facts = x.ops.command("show", what="symbols", symbol=symbol)
    return facts["dynamic_low"], facts["dynamic_high"]


def cross(x, quantity, price, symbol=AMX):
    """ALFA offers and BETA bids. Returns both orders."""
    return x.alfa.order(SELL, quantity, price, symbol), x.beta.order(BUY, quantity, price, symbol)


def refusal(x, verb, **names):
    outcome, answer = x.ops.try_command(verb, **names)
    assert outcome == "refused", answer
    return answer["code"]


class Listener:
    """A subscriber on GAMA2. All that it hears must pass the stock dictionary."""

    def __init__(self, x, symbol=AMX, kinds="012345789AB"):
        self._peer = x.link("GAMA2")
        self._read = len(self._peer.seen)
        self.mirror = Mirror(self._peer, kinds, symbol)

    def heard(self, kinds):
        """The messages of these types since the last call."""
        self.mirror.check()
        messages, self._read = self._peer.seen[self._read :], len(self._peer.seen)
        for message in messages:
            assert_valid(message.raw)
        return [message for message in messages if message[35] in kinds]
