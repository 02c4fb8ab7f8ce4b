import pytest
import trustme

from remate.config.errors import ConfigError
from remate.config.load import load_configuration
from support.market import TestExchange

SECRET = "the-secret-of-nats"


def test_credentials_and_mutual_tls_are_used_and_no_password_is_kept(start_nats, node, tmp_path, monkeypatch):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(ca := tmp_path / "ca.pem")
    trustme.CA().cert_pem.write_to_path(other_ca := tmp_path / "other.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(
        pem := tmp_path / "own.pem"
    )
    nats = start_nats(
        more=f'tls {{ cert_file: "{pem}", key_file: "{pem}", ca_file: "{ca}", verify: true }}\n'
        f'authorization {{ user: remate, password: "{SECRET}" }}'
    )
    monkeypatch.setenv("RIGHT_PASSWORD", SECRET)
    monkeypatch.setenv("WRONG_PASSWORD", f"not-{SECRET}")
    keys = {"nats_user": "remate", "nats_password_env": "RIGHT_PASSWORD", "nats_ca_file": str(ca)}
    keys |= {"nats_certificate": str(pem), "nats_key": str(pem)}
    right = node(nats, keys)
    wrong = node(nats, keys | {"nats_password_env": "WRONG_PASSWORD"})
    distrustful = node(nats, keys | {"nats_ca_file": str(other_ca)})
    right.becomes("ok").trade(100, "20.00")
    assert (right.stop(), wrong.wait_for_exit(), distrustful.wait_for_exit()) == (0, 2, 2)
    assert "Authorization Violation" in wrong.log()
    assert "certificate verify failed" in distrustful.log()
    written = [path for one in (right, wrong) for path in one.folder.rglob("*") if path.is_file()]
    assert [path for path in written if SECRET.encode() in path.read_bytes()] == []


def test_a_password_in_a_servers_address_is_refused_and_not_shown(tmp_path):
    TestExchange(tmp_path, journal={"nats": [f"nats://remate:{SECRET}@127.0.0.1:4222"]})
    with pytest.raises(ConfigError, match="nats_password_env") as refusal:
        load_configuration(tmp_path / "exchange.toml")
    assert SECRET not in str(refusal.value)
