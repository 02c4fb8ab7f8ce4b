import pytest

from remate.config.load import load_configuration


@pytest.fixture
def load(tmp_path):
    (tmp_path / "listings.csv").write_text("symbol,kind,close\nAMX B,share,20.00\n")

    def load(text, encoding="utf-8"):
        (tmp_path / "exchange.toml").write_bytes(text.encode(encoding))
        return load_configuration(tmp_path / "exchange.toml")

    return load
