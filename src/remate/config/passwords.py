"""The operators' first passwords. No message shows what one of these keys holds."""

import os
import re
import secrets
from typing import Any

from remate.config.settings import FirstPassword, Settings
from remate.config.toml.place import Place
from remate.config.toml.reader import BACKSLASH_MEND
from remate.config.toml.values import CONTROL
from remate.config.wording import one_of

PASSWORD_KEYS = ("password", "password_env", "password_hash")

_ARGON2 = re.compile(r"\$argon2(id|i|d)\$v=\d+\$m=\d+,t=\d+,p=\d+\$[A-Za-z0-9+/]{11,}\$[A-Za-z0-9+/]{6,}")

# No letter that is mistaken for another, and none that a shell or TOML would interpret.
_ALPHABET = "abcdefghijkmnpqrstuvwxyz23456789"


def random_password() -> str:
    """100 random bits."""
    return "-".join("".join(secrets.choice(_ALPHABET) for _ in range(5)) for _ in range(4))


def read_passwords(
    entries: list[dict[str, Any]], settings: Settings, file: Place
) -> tuple[dict[str, FirstPassword], list[str]]:
    """The passwords of the [[operators]] entries by name, and notices."""
    passwords, notices = {}, []
    least = settings.access.min_password_length
    for number, (entry, operator) in enumerate(zip(entries, settings.operators, strict=True), 1):
        place = file.key("operators").entry(number, operator.name)
        passwords[operator.name] = password = _first_password(entry, place)
        if not password.hashed and len(password.value) < least:
            notices.append(place.say(f"the first password is shorter than min_password_length ({least})"))
    return passwords, notices


def read_nats_password(settings: Settings, file: Place) -> FirstPassword | None:
    variable, place = settings.journal.nats_password_env, file.key("journal").key("nats_password_env")
    return None if variable is None else FirstPassword(_from_environment(variable, place))


def _first_password(entry: dict[str, Any], place: Place) -> FirstPassword:
    given = [key for key in PASSWORD_KEYS if key in entry]
    if not given:
        raise place.error(f"there is no password; add {one_of(PASSWORD_KEYS)}")
    if len(given) > 1:
        raise place.error(f"there are {' and '.join(given)}; keep only one")
    key = given[0]
    value, place = entry[key], place.key(key)
    if not isinstance(value, str):
        raise place.error("this is not text; put it in double quotes")
    if not value:
        raise place.error("this is empty; give it a value")
    if CONTROL.search(value):
        raise place.error(f"this holds a control character, such as \\t or \\n; {BACKSLASH_MEND}")
    if key == "password_hash" and not _ARGON2.fullmatch(value):
        raise place.error("this is not a whole Argon2 hash ($argon2id$v=19$...); for clear text use password")
    if key == "password_env":
        return FirstPassword(_from_environment(value, place))
    return FirstPassword(value, hashed=key == "password_hash")


def _from_environment(variable: str, place: Place) -> str:
    # What does not look like the name of a variable may be the password itself, under the wrong key.
    name = variable if re.fullmatch(r"[A-Z][A-Z0-9]*(_[A-Z0-9]+)+", variable) else "that it names"
    value = os.environ.get(variable)
    if not value:
        raise place.error(f"the environment variable {name} is not set or is empty; set it to the password")
    if CONTROL.search(value):
        raise place.error(f"the environment variable {name} holds a line end or other control; remove it")
    return value
