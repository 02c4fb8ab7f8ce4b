"""The contingency port's rules. tests/server/test_contingency_port.py has its sockets."""

import pytest

from remate.config.errors import ConfigError
from remate.gateway.stored.records import LoggedOn
from support.peer import BUY
from support.staff import farewell, journaled, knock, refusal

FILES = {"tls_certificate": "listings.csv", "tls_key": "listings.csv"}  # never opened in memory


@pytest.fixture
def x(launch):
    return launch(
        network=FILES | {"contingency_port": 0}, links={"ALFA1": {"allowed_addresses": ["192.0.2.7"]}}
    )


def by_internet(x, link):
    peer = x.connect(link, address="198.51.100.1")
    peer.terminal.is_contingency = True
    return peer


def test_only_an_enabled_operator_logs_on_and_from_any_address(x, restart):
    x.ops.command("enable-contingency", operator="alfa-op")
    restart(x)
    codes = [knock(x, link, peer=by_internet(x, link)) for link in ("BETA1", "OPS1", "NOBODY1", "ALFA1")]
    assert codes == ["contingency", "contingency", "contingency", None]
    assert journaled(x, LoggedOn)[-1] == LoggedOn("ALFA1", "alfa-op", "198.51.100.1", True)
    assert knock(x, "ALFA1", password="a wrong guess", peer=by_internet(x, "ALFA1")) == "credentials"


def test_guesses_there_cannot_lock_an_operator_that_is_not_enabled(x):
    for _ in range(6):
        knock(x, "BETA1", password="a wrong guess", peer=by_internet(x, "BETA1"))
    assert knock(x, "BETA1") is None


def test_disabling_ends_only_the_sessions_on_that_port(x):
    x.ops.command("enable-contingency", operator="alfa-op")
    usual, peer = x.link("ALFA2"), by_internet(x, "ALFA1")
    peer.logon()
    peer.order(BUY, 100, "20.00")
    x.ops.command("disable-contingency", operator="alfa-op")
    assert farewell(peer) == "contingency"
    assert knock(x, "ALFA1", peer=by_internet(x, "ALFA1")) == "contingency"
    usual.order(BUY, 100, "20.00")


def test_staff_are_never_enabled_and_nobody_is_without_a_port(x, launch):
    assert "not for staff" in refusal(x, "enable-contingency", operator="ops-op")
    assert "network.contingency_port" in refusal(launch(), "enable-contingency", operator="alfa-op")


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"network": {"contingency_port": 9881}}, "speaks only TLS"),
        ({"network": FILES | {"contingency_port": 9880}}, "also fix_port"),
        ({"network": FILES | {"contingency_port": 70000}}, "0 to 65_535"),
        ({"operators": {"alfa-op": {"role": "look"}}}, "only the exchange's staff have a role"),
    ],
)
def test_a_port_or_role_that_cannot_work_is_refused_at_the_start(launch, settings, words):
    with pytest.raises(ConfigError, match=words):
        launch(**settings)
