"""Room on disk for what is too much to hold in memory."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

from remate.config.errors import ConfigError


@contextmanager
def scratch(table: str) -> Iterator[sqlite3.Connection]:
    """A database with that one table, in a file that has no name and so cannot be left behind."""
    try:
        with closing(sqlite3.connect("")) as database:
            database.execute("PRAGMA journal_mode = OFF")
            database.execute("PRAGMA temp_store = FILE")
            database.execute("PRAGMA cache_size = -16384")  # KiB
            database.execute(f"CREATE TABLE {table}")
            yield database
    except sqlite3.OperationalError as error:
        raise ConfigError(f"a temporary file failed: {error}. Point TMPDIR at a disk with room.") from None
