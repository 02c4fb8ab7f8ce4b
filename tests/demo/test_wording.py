from types import SimpleNamespace

import pytest

from remate.client.simulation.scenarios.flash_crash import _describe_index


@pytest.mark.parametrize(("index", "told"), [("59999.00", "+0.0%"), ("55620.00", "-7.3%")])
def test_a_fall_that_rounds_to_nothing_is_not_told_as_a_fall(index, told):
    stage = SimpleNamespace(show=lambda: {"index": index, "index_previous_close": "60000.00"})
    assert _describe_index(stage) == f"The index is at {told} on the day."
