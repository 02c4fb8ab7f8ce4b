"""Looks into a test exchange's data folder."""

import re
import struct
import time
from zlib import crc32

import msgspec
import pytest

from remate.config.errors import ConfigError
from remate.gateway.stored.snapshot import capture
from remate.server.storage.scan import list_segments, scan


def segments(x):
    return sorted((x.data / "journal").glob("*.log"))


def snapshots(x):
    return sorted((x.data / "snapshots").glob("*.snapshot"))


def frames(x):
    return list(scan(list_segments(x.data / "journal")))


def files(x):
    paths = [path for path in x.data.rglob("*") if path.is_file() and path.name != "lock"]
    return {path: path.read_bytes() for path in paths}


def image(x):
    """The whole state, as a snapshot has it."""
    return msgspec.json.decode(msgspec.json.encode(capture(x.state)))


def make_record(payload, chain):
    """As docs/storage.md lays it out."""
    fields = b"RMJ1" + struct.pack("<II", len(payload), crc32(payload)) + chain
    return fields + struct.pack("<I", crc32(fields)) + payload + b"END\n"


def flip(data, at, mask=1):
    return data[:at] + bytes([data[at] ^ mask]) + data[at + 1 :]


def assert_refused(x, *words):
    """The start fails with these words, in this order, and changes no file."""
    before = files(x)
    with pytest.raises(ConfigError, match=".*".join(re.escape(str(word)) for word in words)):
        x.start()
    assert files(x) == before


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)
