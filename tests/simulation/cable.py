"""One TCP connection in memory, between a member's engine and the server's own `Connection`."""

import asyncio

_HIGH_WATER = 1500


class Cable(asyncio.Transport):
    def __init__(self, engine, connection, disk):
        super().__init__()
        self.is_stalled = False
        self._engine, self._connection, self._disk = engine, connection, disk
        self._outbound = bytearray()
        self._is_reading = True
        self._is_congested = self._is_closing = self._has_ended = False
        engine.connect()
        connection.connection_made(self)

    @property
    def is_quiet(self):
        return not (self._outbound or self._engine.unsent)

    def carry(self, most):
        """Moves up to so many bytes each way."""
        if self.is_stalled and not self._is_closing:
            return
        if self._is_reading and not self._is_closing and self._engine.unsent:
            self._connection.data_received(_take(self._engine.unsent, most))
        self._engine.receive(_take(self._outbound, most))
        if self._is_congested and not self._outbound and not self._is_closing:
            self._is_congested = False
            self._connection.resume_writing()
        if (self._has_ended or self._is_closing) and not self._outbound:
            self.drop()

    def drop(self, last_bytes=0, is_noticed=True):
        """Some of what was on its way may still arrive. Unless it is noticed, the exchange waits on."""
        self._engine.receive(_take(self._outbound, last_bytes))
        self._engine.disconnect()
        if is_noticed:
            self.close()

    def write(self, data):
        if not self._disk.is_dead:
            self._outbound += data
        if len(self._outbound) > _HIGH_WATER and not self._is_congested:
            self._is_congested = True
            self._connection.pause_writing()

    def close(self):
        if not self._is_closing:
            self._is_closing = True
            asyncio.get_running_loop().call_soon(self._connection.connection_lost, None)

    def abort(self):
        self._outbound.clear()
        self.close()

    def write_eof(self):
        self._has_ended = True

    def can_write_eof(self):
        return True

    def is_closing(self):
        return self._is_closing

    def get_write_buffer_size(self):
        return len(self._outbound)

    def pause_reading(self):
        self._is_reading = False

    def resume_reading(self):
        self._is_reading = True


def _take(buffer, most):
    taken = bytes(buffer[:most])
    del buffer[:most]
    return taken
