"""Keeps Python's cycle collector off the orders, which live long and hold no cycles once finished."""

import gc

# A round that journals this much has made little but orders.
_BUSY_ROUND_BYTES = 16 * 1024


def spare_the_old() -> None:
    gc.freeze()
    gc.set_threshold(10_000, 2, 1 << 30)
    gc.enable()


def after_round(journaled: int) -> None:
    if journaled >= _BUSY_ROUND_BYTES:
        gc.freeze()  # takes no time, where even a young collection would walk every new order


def after_day() -> None:
    """The only full collection: while trading it would be a long pause."""
    gc.unfreeze()
    gc.collect()
    gc.freeze()
