"""The sandbox's passwords: made once, and kept in the data folder for its owner alone."""

import os
from contextlib import suppress
from pathlib import Path
from tempfile import NamedTemporaryFile

from remate.config.errors import ConfigError
from remate.config.passwords import random_password
from remate.config.sandbox.members import OPERATORS
from remate.config.toml.reader import read_toml

PASSWORDS_FILE = "sandbox-passwords.toml"

_RENEW = "delete the file, and the next `remate serve` makes new passwords"


def read_sandbox_passwords(data: Path) -> dict[str, str]:
    """Each operator's password, by name."""
    path = data / PASSWORDS_FILE
    if not os.path.lexists(path):
        raise ConfigError(
            f"{path}: there is no such file; start the sandbox with `remate serve`, or give its --data folder"
        )
    try:
        document = read_toml(path)
    except ConfigError as error:
        raise ConfigError(f"{error}; or {_RENEW}") from None
    for operator in OPERATORS:
        password = document.get(operator.name)
        if not isinstance(password, str) or not password or not password.isprintable():
            raise ConfigError(f"{path}: {operator.name} has no usable password; {_RENEW}")
    return {operator.name: document[operator.name] for operator in OPERATORS}


def ensure_passwords(data: Path) -> None:
    if os.path.lexists(data / PASSWORDS_FILE):
        return
    lines = [f'{operator.name} = "{random_password()}"\n' for operator in OPERATORS]
    try:
        data.mkdir(mode=0o700, parents=True, exist_ok=True)
        _publish(data / PASSWORDS_FILE, "# The sandbox's operators and their passwords.\n" + "".join(lines))
    except OSError as error:
        raise ConfigError(f"{data}: {error.strerror}; give a data folder that this user can write") from None


def _publish(path: Path, text: str) -> None:
    # A temporary file has mode 0600 from its creation.
    with NamedTemporaryFile(dir=path.parent, prefix=f".{path.name}.") as draft:
        draft.write(text.encode())
        draft.flush()
        os.fsync(draft.fileno())
        # A link, unlike a rename, never replaces: of two processes that race, both use the winner's file.
        with suppress(FileExistsError):
            os.link(draft.name, path)
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)
