import json
import shlex

import pytest
from click.testing import CliRunner

from remate.cli.main import main


@pytest.fixture
def read():
    """Runs a command line on an exchange's data folder, and returns all that it printed."""

    def run(x, line, status=0):
        words = [*shlex.split(line), "--data", str(x.data)]
        result = CliRunner().invoke(main, words, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result.output

    return run


@pytest.fixture
def rows(read):
    """A report's rows, with only the columns named."""

    def run(x, line, columns):
        found = json.loads(read(x, f"report {line} --format json"))
        return [tuple(row[name] for name in columns.split()) for row in found]

    return run
