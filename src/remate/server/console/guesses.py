"""Bounds how fast an address may try passwords."""

import time
from collections.abc import Callable
from ipaddress import IPv6Address, ip_address, ip_network

MOST_A_MINUTE = 10
_MOST_ADDRESSES = 4096


def source_of(address: str) -> str:
    """One IPv6 user has a whole /64."""
    peer = ip_address(address)
    if not isinstance(peer, IPv6Address):
        return address
    return str(peer.ipv4_mapped or ip_network((int(peer), 64), strict=False))


class Guesses:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._times: dict[str, list[float]] = {}

    def admit(self, address: str) -> bool:
        """A try counts before it is judged, so that many at once gain nothing."""
        source, now = source_of(address), self._clock()
        times = self._times[source] = [then for then in self._times.pop(source, []) if now - then < 60]
        if len(self._times) > _MOST_ADDRESSES:
            del self._times[next(iter(self._times))]
        if len(times) >= MOST_A_MINUTE:
            return False
        times.append(now)
        return True

    def forgive(self, address: str) -> None:
        """Takes back the one try that proved right."""
        del self._times.get(source_of(address), [])[-1:]
