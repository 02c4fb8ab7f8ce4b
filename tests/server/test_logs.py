import logging

import pytest
import structlog

from remate.server.watch.logs import LINES_A_MINUTE, Ration, logging_to_stderr


@pytest.fixture(autouse=True)
def _default_logging():
    yield
    structlog.reset_defaults()


def test_a_flood_of_one_event_is_cut_short_and_leaves_room_for_others(capfd):
    with logging_to_stderr():
        for _ in range(20 * LINES_A_MINUTE):
            structlog.get_logger().info("logon refused")
        structlog.get_logger().info("logged on")
    *flood, last = capfd.readouterr().err.splitlines()
    assert len(flood) == LINES_A_MINUTE
    assert "left out" in flood[-1]
    assert "logged on" in last


def test_the_next_minute_says_how_many_lines_were_left_out():
    ration = Ration(iter([0] * LINES_A_MINUTE + [59, 60, 60]).__next__)
    for _ in range(LINES_A_MINUTE):
        ration(None, "info", {"event": "a"})
    with pytest.raises(structlog.DropEvent):
        ration(None, "info", {"event": "a"})
    assert [ration(None, "info", {"event": "a"}).get("left_out") for _ in range(2)] == [1, None]


def test_neither_a_peer_nor_a_library_can_forge_a_line(capfd):
    with logging_to_stderr():
        structlog.get_logger().info("logon refused", link="a\nlevel='error'\x1b[2J")
        logging.getLogger("asyncio").error("one\ntwo")
    peer, library = capfd.readouterr().err.splitlines()
    assert "\x1b" not in peer
    assert r"event='asyncio' text='one\ntwo'" in library
