"""Recovery: any bytes give a state or a DataError. Only a tail is ever cut, and a refusal cuts nothing."""

from contextlib import suppress
from pathlib import Path

import atheris
import structlog
from harness import fuzz

with atheris.instrument_imports(include=["remate"]):
    from remate.server.storage.folder import DataError, Folder
    from remate.server.storage.frames import FIRST_CHAIN, next_chain
    from remate.server.storage.recovery import recover
    from remate.server.storage.scan import list_segments, scan, segment_at

from simulation.disk import Disk
from support.disk import make_record

RAW, FRAMED = b"R", b"F"
FIXTURE = Path("tests/compatibility/format-1/data/journal")


def journal_of(payloads):
    chain, records = FIRST_CHAIN, []
    for payload in payloads:
        chain = next_chain(chain, payload)
        records.append(make_record(payload, chain))
    return b"".join(records)


def target(data):
    """After the first round comes the input: as it is, or as a payload with the right checksums."""
    sound = journal_of(PAYLOADS[:1])
    content = journal_of([PAYLOADS[0], data[1:]]) if data.startswith(FRAMED) else sound + data[1:]
    with Disk().mounted() as root, suppress(DataError):
        folder = Folder(root / "data")
        folder.claim()
        segment = segment_at(folder.journal, 0).path
        segment.write_bytes(content)
        try:
            position = recover(folder).position
        except DataError:
            assert segment.read_bytes() == content
            raise
        assert position >= len(sound)
        assert segment.read_bytes() == content[:position]
        assert [frame.end for frame in scan(list_segments(folder.journal))][-1] == position


if __name__ == "__main__":
    structlog.configure(logger_factory=structlog.ReturnLoggerFactory(), processors=[lambda *_: ""])
    PAYLOADS = [frame.payload for frame in scan(list_segments(FIXTURE))]
    following = journal_of(PAYLOADS[:4])[len(journal_of(PAYLOADS[:1])) :]
    fuzz(target, [RAW + following, RAW + following[:-9], *(FRAMED + payload for payload in PAYLOADS[1::4])])
