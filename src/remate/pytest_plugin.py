"""The pytest plugin. pytest loads it in every project beside Remate, so it imports nothing until used."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from remate.client import PrivateExchange


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers", "remate(at, speed, listings, settings, links): how the remate_exchange fixture starts"
    )


@pytest.fixture
def remate_exchange(request: pytest.FixtureRequest) -> Iterator[PrivateExchange]:
    """An exchange for this test alone, whose clock moves only when the test moves it."""
    from remate.client import PrivateExchange

    options = {}
    for marker in reversed(list(request.node.iter_markers("remate"))):
        if marker.args:
            pytest.fail("the remate marker takes only keywords, such as at=...", pytrace=False)
        options.update(marker.kwargs)
    with PrivateExchange(**options) as exchange:
        yield exchange
        request.node.add_report_section("teardown", "exchange log", exchange.log)
