"""Programs that are typed to and read from a line at a time, such as the example clients."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path
from threading import Thread

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
QUICKFIX = [sys.executable, EXAMPLES / "quickfix" / "trader.py"]
JSPUREFIX = ["node", EXAMPLES / "jspurefix" / "trader.js"]
needs_npm = pytest.mark.skipif(
    not os.getenv("CI") and not (EXAMPLES / "jspurefix" / "node_modules").exists(),
    reason="run `npm install` in examples/jspurefix",
)


class Terminal:
    def __init__(self, command, folder, **variables):
        self.lines = []
        self._read = 0
        self.process = subprocess.Popen(
            list(map(str, command)),
            cwd=folder,
            env=os.environ | variables,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        self._reader = Thread(target=self._listen, daemon=True)
        self._reader.start()

    def _listen(self):
        for line in self.process.stdout:
            self.lines.append(line.rstrip("\n"))

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.process.kill()
        self.wait()
        self.process.stdin.close()
        self.process.stdout.close()

    def type(self, line):
        self.process.stdin.write(f"{line}\n")
        self.process.stdin.flush()

    def expect(self, pattern):
        """The next line that matches."""

        def search():
            while self._read < len(self.lines):
                self._read += 1
                if found := re.search(pattern, self.lines[self._read - 1]):
                    return found
            return None

        return until(search, lambda: f"no {pattern!r} in {self.lines[-15:]}")

    def wait(self):
        """The exit status, once all that shares its output has ended too."""
        status = self.process.wait(30)
        self._reader.join(30)
        assert not self._reader.is_alive(), "a child outlived it"
        return status


def until(condition, explain=lambda: "it never happened"):
    deadline = time.monotonic() + 40
    while not (found := condition()):
        assert time.monotonic() < deadline, explain()
        time.sleep(0.03)
    return found
