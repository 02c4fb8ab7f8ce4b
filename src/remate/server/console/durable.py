"""Lets a request do work in a round, and go on only once that round is durable."""

import asyncio
from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import TypeVar

from remate.gateway.errand import Errand
from remate.server.rounds import Rounds

T = TypeVar("T")


async def in_round(rounds: Rounds, work: Callable[[], T]) -> T:
    """It never returns if the exchange stops first."""
    done: asyncio.Future[T] = asyncio.get_running_loop().create_future()

    def hand_over(result: T) -> None:
        if not done.cancelled():
            done.set_result(result)

    rounds.run(lambda: rounds.run_in_next(partial(hand_over, work())))
    return await done


async def run_errand(rounds: Rounds, workers: Executor, errand: Errand) -> None:
    await asyncio.wrap_future(workers.submit(errand.work))
    await in_round(rounds, errand.finish)
