import sys

import pytest

from remate.cli.offline import progress
from remate.record import archive
from remate.server.storage import journal
from remate.server.storage.folder import DataError
from support.disk import flip, frames, segments


def test_every_pass_ends_where_the_journal_did_at_the_opening(x, monkeypatch):
    monkeypatch.setattr(journal, "SEGMENT_BYTES", 3000)
    x.trade(100, "20")
    opened, before = archive.Archive(x.data), frames(x)
    for _ in range(5):
        x.trade(100, "20")
    assert list(opened.frames()) == before


@pytest.mark.parametrize("missing", [1, 10, 70])
def test_a_record_that_is_being_written_is_the_end(x, rows, read, missing):
    x.trade(100, "20")
    last = segments(x)[-1]
    last.write_bytes(last.read_bytes()[:-missing])
    assert rows(x, "trades", "trade") == [(1,)]
    assert "no whole record" in read(x, "verify")


def test_a_record_that_is_finished_while_it_is_read_is_no_damage(x, monkeypatch):
    whole, last = frames(x), segments(x)[-1]
    last.write_bytes(last.read_bytes()[:-9])

    def scan(*_):
        yield from whole[:-1]
        raise DataError("fails its checksum")

    monkeypatch.setattr(archive, "scan", scan)
    assert list(archive.Archive(x.data).frames()) == whole[:-1]


def test_damage_stops_a_report_even_in_the_last_record(x, read):
    last = segments(x)[-1]
    last.write_bytes(flip(last.read_bytes(), last.stat().st_size - 9))
    assert "fails its checksum" in read(x, "report trades", 2)


def test_a_folder_with_no_exchange_is_refused_and_not_made(x, read):
    x.data = x.folder / "elsewhere"
    for line in ("report trades", "explain 1", "verify", "replay"):
        assert "holds no exchange" in read(x, line, 2)
    assert not x.data.exists()


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_is_shown_on_a_terminal_only(capsys, monkeypatch, is_terminal):
    monkeypatch.setattr(progress, "_FIRST_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    progress.Progress().show(0.5)
    assert capsys.readouterr().err.endswith("50%") == is_terminal


def test_the_folder_of_a_real_process_is_read_while_it_runs_and_after_it_stops(spawn, read, rows):
    x = spawn()
    x.trade(100, "20")
    assert rows(x, "trades", "quantity") == [(100,)]
    assert "nothing differs" in read(x, "verify")
    x.stop()
    assert "1 sound, 1 compared" in read(x, "verify")
    assert "Differences: none" in read(x, "replay")
