"""The figures and verdicts of runs whose times are given."""

from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from remate.client.load.driver import Driver, Pace
from remate.client.load.flow import Flow
from remate.client.load.ledger import Ledger
from remate.client.load.plot import draw
from remate.client.load.result import measure

MS = 1_000_000


def result_of(pace, sent, answered, busy=0.1, was_blocked=False):
    """Times are in milliseconds from the start."""
    ledger = Ledger(Flow(b"r", bytearray(b"D" * len(sent)), [b""] * len(sent)))
    for number, (left, came) in enumerate(zip(sent, answered, strict=True)):
        ledger.note_sent(number, 1, left * MS)
        ledger.read(b"35=8\x0111=r%d\x01150=0\x0110=000\x01" % number, came * MS)
    driver = Driver([SimpleNamespace(ledger=ledger, was_blocked=was_blocked)], pace, 1)
    driver.busy = busy
    return measure(driver)


def test_at_a_fixed_rate_latency_runs_from_when_a_request_was_due():
    late = result_of(Pace(rate=1000), sent=[99] * 100, answered=[100] * 100)
    assert [late.latency_us[name] for name in ("p50", "max")] == pytest.approx([50_000, 100_000], rel=0.001)
    assert (late.per_second, late.problems) == (1000, [])
    assert result_of(Pace(), sent=[99] * 100, answered=[100] * 100).latency_us["max"] == 1000


@pytest.mark.parametrize(
    ("pace", "sent", "more", "is_blamed"),
    [
        (Pace(rate=1000), [99] * 100, {}, True),
        (Pace(rate=1000), [99] * 100, {"was_blocked": True}, False),
        (Pace(rate=1000), range(100), {"busy": 1}, False),
        (Pace(), range(100), {"busy": 0.9}, True),
        (Pace(), range(100), {"busy": 0.5}, False),
    ],
)
def test_the_harness_owns_up_only_to_its_own_slowness(pace, sent, more, is_blamed):
    warnings = result_of(pace, sent, [100] * 100, **more).warnings
    assert ["bottleneck" in warning for warning in warnings] == [True] * is_blamed


def test_a_rate_that_was_not_kept_is_said():
    [warning] = result_of(Pace(rate=1000), range(100), range(10, 1001, 10)).warnings
    assert "was not kept" in warning


@pytest.mark.parametrize("count", [1, 1000])
def test_the_plot_keeps_its_lines_inside_and_its_title_as_text(count):
    picture = ElementTree.fromstring(
        draw(result_of(Pace(), range(count), range(1, 3 * count, 3)), "<b>&\x01")
    )
    assert "<b>&?" in [part.text for part in picture]
    points = [point.split(",") for part in picture for point in part.get("points", "").split()]
    assert len(points) > 40
    assert all(0 < float(x) < 860 and 0 < float(y) < int(picture.get("height")) for x, y in points)
