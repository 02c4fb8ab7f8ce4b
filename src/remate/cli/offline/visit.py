"""Opening a data folder to read it."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from remate.cli.offline.progress import Progress
from remate.config.errors import ConfigError
from remate.record.archive import Archive


class Visit:
    def __init__(self, data: Path, progress: Progress) -> None:
        self.archive = Archive(data, progress.show)
        self._progress = progress

    def write(self, texts: Iterable[str]) -> None:
        is_terminal = sys.stdout.isatty()
        for text in texts:
            if is_terminal:
                self._progress.clear()
            sys.stdout.write(text)
        sys.stdout.flush()


@contextmanager
def visit(data: Path) -> Iterator[Visit]:
    progress = Progress()
    try:
        yield Visit(data, progress)
    except BrokenPipeError:
        raise  # the reader has had enough, and click ends quietly
    except OSError as error:
        raise ConfigError(f"{error.filename or 'the output'}: {error.strerror}.") from None
    finally:
        progress.clear()
