"""One seed's run: three days of trading, through whatever the dice do to the machine and the links."""

import asyncio
import random
from collections import Counter

from remate.config.settings import HOUSE_LINK
from remate.engine.times import SECOND, parse_time
from simulation.audit import audit, audit_clearing
from simulation.engine import Engine
from simulation.machine import Machine
from simulation.trader import Trader

LISTINGS = "symbol,kind,close,liquidity,futures_root\nAMX B,share,20.00,high,AMX\nBOLSA A,share,40.00,,\n"
SETTINGS = {
    "futures": {"series": 2},
    "auctions": {"random_end_seconds": 20, "random_seed": 1},
    "links": {
        "ALFA2": {"role": "drop_copy"},
        "GAMA1": {"cancel_on_disconnect": True},
        "BETA2": None,
        "GAMA2": None,
    },
}
PRICES = {"AMX B": "20.00", "BOLSA A": "40.00", "AMX DC26": "20.00", "AMX MR27": "20.35"}
# The December series expires on the Friday, and is delivered on the Monday.
DAYS = ("2026-12-17", "2026-12-18", "2026-12-21")
MOMENTS = [f"{day}T{time}:00" for day in DAYS for time in ("08:10", "08:31", "14:56")]
END = "2026-12-22T11:00:00"
_ERRANDS = [
    *[[("call-auction", {"symbol": "BOLSA A", "seconds": 60})]] * 2,
    *[[("deposit", {"holder": "ALFA", "pot": "capital", "amount": 1})]] * 4,
    [("set-failing", {"party": "GAMA/client"})],
    [
        ("open-case", {"party": "GAMA/client", "ground": "VII", "cause": "a drill"}),
        ("declare-default", {"case": 1}),
    ],
]
_STEPS_A_MOMENT = 9
_ALL = 1 << 30


class World:
    def __init__(self, configuration, seed):
        self.tally = Counter()
        self._dice = dice = random.Random(seed)
        self._machine = Machine(configuration, parse_time(MOMENTS[0]), dice)
        self._disk = self._machine.disk
        self._traders = [Trader(name, self._now, dice, PRICES) for name in ("ALFA1", "BETA1", "GAMA1")]
        self._staff, self._copy = Engine("OPS1", self._now), Engine("ALFA2", self._now)
        self._engines = [*self._traders, self._staff, self._copy]
        self._cables = {}
        self._harshness = dice.choice([0.1, 0.2, 0.4])

    async def run(self):
        with self._machine.switched_on():
            self._arm_disk()
            for moment in MOMENTS:
                self._command("set-clock", to=moment)
                for _ in range(_STEPS_A_MOMENT):
                    await self._step()
            self._disk.fault = None
            await self._catch_up()
            self._command("set-clock", to=END)
            await self._catch_up()
            self._audit()
        return self

    def _now(self):
        return self._machine.time

    def _command(self, verb, **names):
        lines = [(58, f"{name}={value}") for name, value in names.items()]
        self._staff.request("C", [(164, self._staff.seq), (94, 0), (147, verb), (33, len(lines)), *lines])

    async def _step(self):
        dice = self._dice
        if dice.random() < self._harshness:
            dice.choice([self._arm_disk] * 4 + [self._harm_link] * 4 + [self._halt, self._stop])()
        if dice.random() < 0.05:
            for verb, names in dice.choice(_ERRANDS):
                self._command(verb, **names)
        for _ in range(dice.choice([0, 1, 1, 2])):
            dice.choice(self._traders).trade()
        self._pass_time(dice.choice([0, 0, 0, 1, 1, 3, 20]))
        for _ in range(2):
            await self._turn(dice.choice([90, 400, _ALL, _ALL, _ALL]), dice.randint(1, 5))

    async def _turn(self, most_bytes, loop_turns):
        """With few turns of the loop, the next input or fault meets a round that is half done."""
        self._supervise()
        for engine in self._engines:
            if not engine.is_connected:
                self._cables[engine] = self._machine.accept(engine)
            self._cables[engine].carry(most_bytes)
        for _ in range(loop_turns):
            await asyncio.sleep(0)

    def _supervise(self):
        """Starts the exchange again whenever it is down. A fault may strike the recovery too."""
        machine = self._machine
        while machine.rounds is None or machine.has_failed:
            if machine.rounds is not None or self._disk.is_dead:
                self.tally[f"stops by {self._disk.fault}"] += self._disk.fault is not None
                self._halt()
            machine.start()
            self._disk.is_dead |= machine.rounds is None

    def _halt(self):
        dice = self._dice
        self._machine.kill()
        for engine, cable in self._cables.items():
            if engine.is_connected:
                cable.drop(dice.choice([0, 200, _ALL, _ALL]), is_noticed=False)
        self.tally["restarts"] += 1
        if dice.random() < 0.6:
            self.tally.update({"power cuts": 1, "torn writes": self._disk.lose_power()})
        self._disk.is_dead = False
        had_fault, self._disk.fault = self._disk.fault, None
        if had_fault and dice.random() < 0.3:
            self._arm_disk(longest=30)

    def _stop(self):
        if self._machine.rounds is not None:
            self._machine.stop()
            self._halt()

    def _arm_disk(self, longest=12):
        self._disk.fault = self._dice.choice(["crash", "crash", "crash", "full", "io"])
        self._disk.countdown = self._dice.randint(1, longest)

    def _harm_link(self):
        engine = self._dice.choice(self._engines)
        if not engine.is_connected:
            return
        harm = self._dice.choice(["stalled", "stalled", "dropped", "dropped", "half-open"])
        self.tally[f"links {harm}"] += 1
        if harm == "stalled":
            self._cables[engine].is_stalled = True
        else:
            self._cables[engine].drop(self._dice.choice([0, 200]), is_noticed=harm == "dropped")

    def _pass_time(self, seconds):
        self._machine.time += seconds * SECOND + 1000
        for cable in self._cables.values():
            cable.is_stalled &= self._dice.random() < 0.85
        for engine in self._engines:
            engine.tick()
        if self._machine.rounds is not None:
            self._machine.tick()

    async def _catch_up(self):
        """With no more faults, every link must come back into step."""
        for attempt in range(40):
            await self._settle()
            for engine in self._engines:
                engine.ping()
            await self._settle()
            if all(engine.is_in_step for engine in self._engines):
                return
            self._pass_time(10 if attempt else 0)
        raise AssertionError(f"stuck: {[e.comp_id for e in self._engines if not e.is_in_step]}")

    async def _settle(self):
        for cable in self._cables.values():
            cable.is_stalled = False
        for _ in range(8):
            await self._turn(_ALL, 6)
            if all(cable.is_quiet for cable in self._cables.values()):
                return

    def _audit(self):
        state = self._machine.rounds.venue.state
        assert state.tape.now >= parse_time(END)
        trades = audit(self._machine.folder.journal, state, self._traders, [self._staff, self._copy])
        reports = [message[17] for message in self._traders[0].seen if message[35] == "8"]
        assert [message[17] for message in self._copy.seen if message[35] == "8"] == reports
        audit_clearing(state.keeper.clearing.state, self._traders[:2], self._staff, "AMX MR27")
        self.tally["close-out fills"] = sum(HOUSE_LINK in (trade.buyer, trade.seller) for trade in trades)
        self.tally.update(f"{'futures' if t.is_future else t.kind.name.lower()} trades" for t in trades)
        self.tally["requests"] = sum(len(trader.requests) for trader in self._traders)
        self.tally["resent by members"] = sum(engine.resent for engine in self._engines)
        self.tally["resent by the exchange"] = sum(engine.recovered for engine in self._engines)
        self.chain = self._machine.rounds.store.journal.chain
