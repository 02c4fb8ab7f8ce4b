"""A subscriber's copy of the market, kept from snapshots and increments."""

_LEVELS = "01"


def picture(snapshot):
    return {_key(entry): _value(entry) for entry in snapshot.entries(269) if entry[269] != "2"}


def _key(entry):
    return (entry[269], entry[270] if entry[269] in _LEVELS else None)


def _value(entry):
    return (entry.get(270), entry.get(271), entry.get(346))


class Mirror:
    def __init__(self, peer, kinds, symbol, depth=0, more=()):
        self._peer, self._terms = peer, (kinds, symbol, depth)
        first = peer.snapshot(kinds, symbol, mode=1, depth=depth, more=more)
        self.request_id, self.picture, self.trades = first[262], picture(first), []
        self._read = peer.seen.index(first) + 1

    def check(self):
        """Applies what has come, strictly, and compares the result with a fresh snapshot."""
        kinds, symbol, depth = self._terms
        fresh = picture(self._peer.snapshot(kinds, symbol, depth=depth))
        for message in self._peer.seen[self._read :]:
            if message.pick(35, 262) == ("W", self.request_id):
                self.picture = picture(message)
            elif message.pick(35, 262) == ("X", self.request_id):
                for entry in message.entries(279):
                    self._apply(entry)
        self._read = len(self._peer.seen)
        assert self.picture == fresh

    def _apply(self, entry):
        if entry[269] == "2":
            self.trades.append(entry)
            return
        assert (_key(entry) in self.picture) == (entry[279] != "0"), entry
        if entry[279] == "2":
            del self.picture[_key(entry)]
        else:
            self.picture[_key(entry)] = _value(entry)
