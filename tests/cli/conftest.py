import shlex

import pytest
from click.testing import CliRunner

from remate.cli.main import main


@pytest.fixture
def remate(monkeypatch, tmp_path):
    """Runs a command line in this process, from an empty folder."""
    monkeypatch.chdir(tmp_path)
    for variable in ("REMATE_PASSWORD", "REMATE_NEW_PASSWORD"):
        monkeypatch.delenv(variable, raising=False)

    def run(line, status=0, **options):
        result = CliRunner().invoke(main, shlex.split(line), catch_exceptions=False, **options)
        assert result.exit_code == status, result.output
        return result

    return run
