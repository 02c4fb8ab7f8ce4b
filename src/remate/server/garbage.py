"""Keeps Python's cycle collector off the orders, which live long and hold no cycles once finished."""

import gc

# Of journal between two sweeps: few enough orders that a sweep is short.
SWEEP_BYTES = 1024 * 1024


def spare_the_old() -> None:
    gc.freeze()
    gc.set_threshold(10_000, 2, 1 << 30)
    gc.enable()


def sweep() -> None:
    """Collects what is new, and keeps later collections from walking what is left of it."""
    gc.collect(1)
    gc.freeze()


def after_day() -> None:
    """The only full collection: while trading it would be a long pause."""
    gc.unfreeze()
    gc.collect()
    gc.freeze()
