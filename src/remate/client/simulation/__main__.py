"""The simulation's own process. It reads a `Plan` from its input, and runs until that input closes."""

import os
import sys
from functools import partial
from random import Random
from threading import Event, Thread

import msgspec

from remate.client.simulation.cast import Plan
from remate.client.simulation.crowd import Crowd
from remate.client.simulation.scenarios import play
from remate.client.simulation.scenarios.stage import Derailed


def _warn(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def _await_end(ended: Event) -> None:
    while os.read(sys.stdin.fileno(), 4096):
        pass
    ended.set()


def _play(name: str, plan: Plan) -> None:
    try:
        play(name, plan.cast, plan.pause, partial(print, flush=True))
    except Derailed as error:
        _warn(f"Error: {error}")


def main() -> None:
    plan = msgspec.json.decode(sys.stdin.buffer.readline(), type=Plan)
    ended, rhythm = Event(), Random(plan.seed)
    Thread(target=_await_end, args=[ended], daemon=True).start()
    crowd = Crowd(plan, _warn)
    crowd.turn()
    if plan.scenario:
        Thread(target=_play, args=[plan.scenario, plan], daemon=True).start()
    while not ended.wait(min(rhythm.expovariate(plan.pace), 2)):
        crowd.turn()
    crowd.leave()


if __name__ == "__main__":
    main()
