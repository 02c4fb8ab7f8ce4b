"""The ranks of a side's price levels, in order. The best is the highest."""

from collections.abc import Iterator
from typing import Final

from sortedcontainers import SortedList

_NEAR: Final = 64


class Ranks:
    """Most levels come and go near the best, so those are in a short plain list, which compiles well."""

    def __init__(self) -> None:
        self._near: list[int] = []  # rising; empty only if all is
        self._far: SortedList[int] | None = None  # those below the near ones, if any

    @property
    def best(self) -> int:
        """0 if there is none."""
        return self._near[-1] if self._near else 0

    def add(self, rank: int) -> None:
        near = self._near
        if self._far is not None and rank < near[0]:
            self._far.add(rank)
            return
        near.insert(self._place_of(rank), rank)
        if len(near) > _NEAR:
            if self._far is None:
                self._far = SortedList()
            self._far.add(near.pop(0))

    def remove(self, rank: int) -> None:
        near, far = self._near, self._far
        if far is not None and rank < near[0]:
            far.remove(rank)
        else:
            near.pop(self._place_of(rank))
        if far is not None and not near:
            near.append(far.pop())
        if far is not None and not far:
            self._far = None

    def best_first(self) -> Iterator[int]:
        yield from reversed(self._near)
        if self._far is not None:
            yield from reversed(self._far)

    def _place_of(self, rank: int) -> int:
        low, high = 0, len(self._near)
        while low < high:
            middle = (low + high) // 2
            if self._near[middle] < rank:
                low = middle + 1
            else:
                high = middle
        return low
