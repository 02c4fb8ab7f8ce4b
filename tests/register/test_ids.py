import random

import pytest

from remate.gateway.orders.ids import Ids


def filled(count, seed=1):
    dice, ids, plain = random.Random(seed), Ids(), {}
    for _ in range(count):
        text = dice.choice(["", "ñ", "x" * 55]) + str(dice.randrange(2 * count))
        order = dice.choice([0, dice.randrange(1 << 48)])
        assert (text in ids) == (text in plain)
        ids[text] = order
        plain.setdefault(text, order)
    return ids, plain


@pytest.mark.parametrize("count", [0, 1, 800, 60_000])
def test_ids_agree_with_a_dict_and_come_back_from_their_pages(count):
    ids, plain = filled(count)
    again = Ids(ids.pages())
    for table in (ids, again):
        assert {text: table[text] for text in plain if text in table} == plain
        assert not any(f"{text}?" in table or table[f"{text}?"] for text in plain)
        for number in range(3000):
            table[f"later {number}"] = number
        assert [table[f"later {number}"] for number in range(3000)] == list(range(3000))
    assert again.pages() == ids.pages()


def test_a_page_holds_each_id_after_its_size_and_its_order():
    ids = Ids()
    ids["añ"], ids[""] = 258, 0
    assert ids.pages() == [b"\x03\x02\x01\0\0\0\0a\xc3\xb1" + bytes(7)]


def test_what_does_not_fit_is_refused():
    ids = Ids()
    for text, order in (("x" * 256, 1), ("x", 1 << 48)):
        with pytest.raises(ValueError, match="too large"):
            ids[text] = order
        assert text not in ids
    for page in (b"\x05" + bytes(8), bytes(7 * 3000)):
        with pytest.raises(ValueError, match="malformed"):
            Ids([page])
