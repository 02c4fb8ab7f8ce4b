"""A seeded run of every type of order and kind of trade, among clock moves and staff commands."""

import random
from datetime import timedelta
from decimal import Decimal

from remate.engine.times import HOUR, SECOND, next_midnight, show_time
from support import after, kinds
from support.market import AMX, DAY
from support.peer import BUY, SELL, SHORT
from support.wire import stamp

SYMBOLS = (AMX, "PENNY *", kinds.ETF)
TRADERS = ("ALFA1", "ALFA2", "BETA1")
MARKET = {
    "at": f"{DAY}T08:20:00",
    "listings": "symbol,kind,close,liquidity,index_shares,avg_volume\n"
    f"AMX B,share,20,high,100,\nPENNY *,cpo,1.00,,100,\n{kinds.ETF},etf,20,,,100\n",
    "cancellation": {"error_percent": 0.1, "error_min_amount": 100},
    "index": {"halt_percents": [], "end_percent": 0},
    "orders": {"midpoint_daily_amount": 15_000, "longest_days": 3},
    "trades": {"block_min_amount": 100},
}
_DEALS = (None, None, None, "block", "exception-vwap", "exception-average", "registration", "placement")


class Mixer:
    def __init__(self, x, seed):
        self._x, self._dice, self._count = x, random.Random(seed), 0
        self._own = {name: [] for name in TRADERS}
        self._symbols = [*SYMBOLS, *[SYMBOLS[seed % 3]] * 5]

    def step(self):
        self._count += 1
        symbol = self._dice.choice(self._symbols)
        instrument = self._x.state.market.instruments[symbol]
        moves = {"closed": 1, "continuous": 0.06}.get(instrument.phase.value, 0.3)
        if self._dice.random() < moves:
            self._move_clock(symbol, instrument.phase.value)
        else:
            acts = [self._order, self._change, self._deal, self._command, self._undo, self._adjust]
            (act,) = self._dice.choices(acts, [62, 24, 10, 4, 7, 3])
            act(self._x.link(self._dice.choice(TRADERS)), symbol)

    def _move_clock(self, symbol, phase):
        state, dice = self._x.state, self._dice
        if phase.endswith("suspended"):
            scheme = dice.choice(["auction", "continuous"])
            self._x.ops.try_command("resume", symbol=symbol, scheme=scheme)
            self._x.ops.try_command("resume-session", scheme=scheme)
        longest = 15_000 if phase == "continuous" else 1500
        time = state.tape.now + dice.choice([1, 30, 120, 200, 400, longest]) * SECOND
        if phase == "closed":
            time = next_midnight(state.tape.now) + 8 * HOUR - 60 * SECOND
        self._x.ops.command("set-clock", to=show_time(time))

    def _command(self, _, symbol):
        soon = show_time(self._x.state.tape.now + 600 * SECOND)
        verb, names = self._dice.choice(
            [
                ("suspend", {"reason": "review"}),
                ("suspend-session", {"reason": "force-majeure"}),
                ("call-auction", {"seconds": 60}),
                ("cancel-orders", {"member": "BETA"}),
                ("set-range", {"static": 4, "dynamic": 1, "until": soon}),
                ("name-agent", {"member": "ALFA"}),
                ("authorize-registration", {"member": "ALFA", "quantity": 500, "reference": "1"}),
            ]
        )
        self._x.ops.try_command(verb, **names, **({} if verb == "suspend-session" else {"symbol": symbol}))

    def _undo(self, peer, _):
        dice, ops = self._dice, self._x.ops
        trade = max(self._x.state.tape.trades - dice.choice([0, 0, 1, 5, 20]), 1)
        if dice.random() < 0.5:
            ops.try_command("cancel-trade", trade=trade, reason=dice.choice(["system-failure", "agreement"]))
            return
        tags = {571: f"n{self._count}", 527: trade}
        after.claim(peer, dice.choice([after.ASK, after.ERROR]), tags=tags)
        after.claim(self._x.link(dice.choice(TRADERS)), after.CONFIRM, tags=tags)
        claim = dice.randint(1, self._x.state.market.day.files.numbers + 1)
        ops.try_command("review-claim", claim=claim)
        ops.try_command("decide-claim", claim=claim, decision=dice.choice(["cancel", "uphold"]))

    def _adjust(self, _, symbol):
        kind = self._dice.choice(["split", "stock-dividend"])
        ex_date = self._x.state.market.day.today + timedelta(1)
        self._x.ops.try_command(
            "corporate-action", symbol=symbol, kind=kind, held=10, new=11, ex_date=ex_date
        )

    def _price(self, symbol, spread=None):
        reference = self._x.state.market.instruments[symbol].figures.reference / 10_000
        price = reference * (1 + self._dice.gauss(0, spread or self._dice.choice([0.003] * 8 + [0.02, 0.08])))
        return round(Decimal(price), 3 if price < 1 else 2)

    def _order(self, peer, symbol):
        dice, state = self._dice, self._x.state
        side = dice.choice([BUY, BUY, BUY, SELL, SELL, SHORT])
        away = kinds.opposite(dice.randint(1, 3) * (-1 if side == BUY else 1))
        priced = [{}] * 7 + [kinds.ACTIVE, kinds.PASSIVE, away, kinds.MIDPOINT, kinds.MARKET]
        unpriced = [
            kinds.MARKET,
            kinds.PROTECTED,
            kinds.TO_LIMIT,
            kinds.MIDPOINT,
            kinds.AT_CLOSE,
            kinds.DAY_VWAP,
        ]
        price = self._price(symbol) if dice.random() < 0.7 else None
        tags = {11: f"n{self._count}"} | dice.choice(priced if price else unpriced)
        conditions = [
            dice.choice([kinds.IOC, kinds.FOK]),
            {59: 6, 126: stamp(state.tape.now + dice.randrange(1, 600) * SECOND)},
            dice.choice([kinds.LONGEST, kinds.through(str(state.market.day.today + timedelta(1)))]),
            {111: dice.choice([20, 100])},
            {2362: "a", 2964: dice.randint(1, 3)},
        ]
        for condition in conditions:
            tags = condition | tags if dice.random() < 0.14 else tags
        self._keep(peer, peer.try_order(side, dice.randrange(50, 400), price, symbol, tags))

    def _change(self, peer, symbol):
        own, dice, tags = self._own[peer.comp_id], self._dice, {11: f"n{self._count}"}
        if not own:
            return
        former = own.pop(dice.randrange(len(own)))
        changes = [{38: dice.randrange(20, 400)}] * 2 + [
            {44: self._price(former[55])},
            {111: 30},
            {54: SHORT},
        ]
        if former[548] or dice.random() < 0.3:
            peer.cancel(former, tags)
        else:
            self._keep(peer, peer.replace(former, tags | dice.choice(changes)))

    def _deal(self, peer, symbol):
        dice, name = self._dice, f"n{self._count}"
        if dice.random() < 0.25:
            side, other = (SELL, "ALFA") if peer.comp_id == "BETA1" else (BUY, "BETA")
            tags = {9002: "block", 9004: other}
            self._keep(peer, kinds.deal(peer, 200, self._price(symbol, 1e-9), symbol, tags, [side], name)[0])
        else:
            tags = {9002: dice.choice(_DEALS)}
            kinds.deal(peer, dice.randrange(50, 400), self._price(symbol, 0.003), symbol, tags, name=name)

    def _keep(self, peer, answer):
        if answer[150] in ("0", "5"):
            self._own[peer.comp_id] = [*self._own[peer.comp_id], answer][-5:]
