import random

from remate.engine.book.ranks import Ranks


def test_ranks_agree_with_a_sorted_list_as_a_side_grows_and_is_swept():
    dice, ranks, plain = random.Random(1), Ranks(), set()
    for step in range(6000):
        is_sweeping = plain and step % 1500 > 1000
        rank = max(plain) if is_sweeping and dice.random() < 0.8 else dice.randrange(-200, 200)
        (ranks.remove if rank in plain else ranks.add)(rank)
        plain ^= {rank}
        assert list(ranks.best_first()) == sorted(plain, reverse=True)
        assert ranks.best == max(plain, default=0)
