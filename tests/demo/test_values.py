from decimal import Decimal
from random import Random

from remate.client.simulation.tape import Ticker
from remate.client.simulation.values import Values


def walk(seed, start, turns):
    """The values of a symbol whose home is 100, if each is traded at."""
    values, ticker = Values({"X": Decimal(100)}, "", Random(seed)), Ticker("X", 1, last=start)
    path = []
    for _ in range(turns):
        values.move(ticker)
        ticker.last = values.of(ticker)
        path.append(ticker.last)
    return path


def test_a_seed_fixes_the_walk():
    assert walk(1, 100, 50) == walk(1, 100, 50) != walk(2, 100, 50)


def test_a_value_moves_but_stays_inside_the_price_filter_of_its_home():
    path = walk(1, 100, 20_000)
    assert 97 < min(path) < 99
    assert 101 < max(path) < 103


def test_a_price_that_was_knocked_down_returns_in_small_steps():
    path = walk(1, 90, 30)
    assert path[0] < 91
    assert path[-1] > 98


def test_a_price_that_was_split_stays_split():
    assert max(walk(1, 50, 500)) < 52
