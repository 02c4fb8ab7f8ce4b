"""The whole exchange in this process: a real data folder, no sockets, and real time in the test's hands."""

from collections import deque
from concurrent.futures import ThreadPoolExecutor

from remate.config.load import load_configuration
from remate.engine.times import parse_time
from remate.gateway.terminal import Terminal
from remate.gateway.venue import Venue
from remate.server.opening import open_store, take_in
from remate.server.storage.folder import Folder
from support.market import TestExchange
from support.peer import Peer
from support.wire import cut

REAL_START = 1_800_000_000 * 1_000_000


class MemoryPeer(Peer):
    def __init__(self, exchange, comp_id, seq, address):
        super().__init__(comp_id, seq)
        self.exchange = exchange
        self.terminal = Terminal(exchange.venue, address)
        self.is_stalled = False  # set it to act as a socket that takes nothing more
        self._inbox = deque()

    @property
    def is_closed(self):
        return self.terminal.session.is_over or self.terminal.venue is not self.exchange.venue

    def now(self):
        return self.exchange.real_time

    def feed(self, data):
        """Hands bytes over without ending the round."""
        session = self.terminal.session
        session.feed(data)
        while session.take_turn() or self.terminal.errand:
            errand, self.terminal.errand = self.terminal.errand, None
            if errand:
                errand.work()
                self.terminal.finish(errand)

    def write(self, data):
        self.feed(data)
        self.exchange.commit()

    def read(self):
        outlet = self.terminal.session.outlet
        while not self._inbox and outlet.is_ready and self.terminal.venue is self.exchange.venue:
            self._inbox += cut(bytearray(outlet.read(self.exchange.store.journal.read_batches, self.now())))
        if not self._inbox:
            return None
        self.seen.append(self._inbox.popleft())
        return self.seen[-1]

    def close(self):
        self.terminal.session.lose("the test closed it")
        self.exchange.commit()


class MemoryExchange(TestExchange):
    venue = None
    real_time = REAL_START

    def start(self):
        configuration = load_configuration(self.folder / "exchange.toml")
        self._claim = Folder(self.data)
        try:
            self.store = open_store(configuration, self._claim)
        except BaseException:
            self._claim.release()
            raise
        self.state = self.store.state
        self.venue = Venue(self.state, True, lambda lane: None)
        self.notes, self._connected = [], []
        self.venue.post.utc = self.venue.post.steady = self.real_time
        with ThreadPoolExecutor(1) as workers:
            take_in(self.venue, configuration, max(parse_time(self.at), self.state.tape.now), workers)
        self.commit()
        return self

    def kill(self, with_snapshot=False):
        if self.venue is not None:
            self.store.close(with_snapshot)
            self._claim.release()
            self.venue = None

    def stop(self):
        self.kill(with_snapshot=True)

    def connect(self, comp_id, seq=1, address="127.0.0.1"):
        self._connected.append(MemoryPeer(self, comp_id, seq, address))
        return self._connected[-1]

    def wait(self, seconds):
        """Lets real time pass, in one step."""
        self.real_time += int(seconds * 1_000_000)
        self.venue.post.utc = self.venue.post.steady = self.real_time
        for peer in self._connected:
            peer.terminal.session.tick()
        self.commit()

    def commit(self):
        post = self.venue.post
        round_ = self.venue.close_round(self.store.journal.position)
        if round_ is not None:
            self.store.journal.append(round_)
        for peer in self._connected:
            peer.terminal.session.outlet.release(peer.is_stalled)
        self.notes += post.notes
        post.notes.clear()
        post.outlets.clear()
