"""A member that trades at random, and keeps its own record of its orders from the reports alone."""

from decimal import Decimal

from simulation.engine import Engine
from support import kinds
from support.peer import BUY, SELL
from support.wire import stamp

_CONDITIONS = [{}] * 6 + [kinds.IOC, kinds.LONGEST, kinds.LONGEST, {111: 100}]


def is_answer(message):
    """Whether it is the first word on a request, as opposed to later news of the order."""
    return message[35] == "9" or message[150] in ("0", "8") or message[41] is not None


class Trader(Engine):
    def __init__(self, comp_id, now, dice, prices):
        """`prices` has the symbols, each with the price that it trades around."""
        super().__init__(comp_id, now)
        self.member = comp_id.rstrip("0123456789")
        self.open_orders = {}  # by OrderID, the last report
        self.answered = 0
        self._dice, self._prices = dice, prices

    @property
    def unanswered(self):
        return len(self.requests) - self.answered

    def trade(self):
        dice, client_id = self._dice, f"{self.comp_id}-{self.seq}"
        if self.open_orders and dice.random() < 0.3:
            self._change(dice.choice(list(self.open_orders.values())), client_id)
            return
        symbol, side = dice.choice(list(self._prices)), dice.choice([BUY, SELL])
        ticks = dice.randint(-1, 3) * (1 if side == BUY else -1)
        fields = {11: client_id, 55: symbol, 54: side, 60: stamp(self.now()), 38: dice.randint(1, 4) * 100}
        price = Decimal(self._prices[symbol]) + Decimal(ticks) / 100
        self.request("D", fields | {1: "client", 40: 2, 44: price} | dice.choice(_CONDITIONS))

    def take(self, message):
        super().take(message)
        self.answered += is_answer(message)
        if message[35] == "8" and message[37] != "NONE":
            self.open_orders[message[37]] = message
            if message[151] == "0":
                del self.open_orders[message[37]]

    def _change(self, report, client_id):
        fields = {41: report[11], 11: client_id, 55: report[55], 54: report[54], 60: stamp(self.now())}
        if self._dice.random() < 0.5:
            self.request("F", fields)
        else:
            terms = {tag: report[tag] for tag in (1, 40, 44, 59, 111, 432)}
            self.request("G", fields | terms | {38: self._dice.randint(1, 4) * 100})
