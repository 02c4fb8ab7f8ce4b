import os
import ssl

import pytest
import trustme


@pytest.fixture(params=["uvloop", "asyncio"])
def serve(request, spawn, tmp_path, monkeypatch):
    """`spawn`, once on each event loop. No peer may stop the exchange or leave a traceback in its log."""
    if request.param == "asyncio":
        (tmp_path / "uvloop.py").write_text("raise ImportError")
        monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    started = []

    def serve(**network):
        started.append(spawn(network=network, journal={"sync": "never"}))
        return started[-1]

    yield serve
    for x in started:
        assert x.stop() == 0, x.log()
        assert "Traceback" not in x.log()


@pytest.fixture
def tls(tmp_path):
    """The exchange's network settings, and a client's context that trusts it."""
    authority, client = trustme.CA(), ssl.create_default_context()
    authority.configure_trust(client)
    issued, certificate, key = authority.issue_cert("localhost"), tmp_path / "tls.pem", tmp_path / "tls.key"
    issued.cert_chain_pems[0].write_to_path(certificate)
    issued.private_key_pem.write_to_path(key)
    return {"tls_certificate": str(certificate), "tls_key": str(key)}, client
