"""Reading TOML. A message never quotes the file, since any line may hold a password."""

import re
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

from remate.config.errors import ConfigError
from remate.config.files import decode, read_bytes

MAX_MEGABYTES = 4
BACKSLASH_MEND = "write a path with / and put other text with a backslash in 'single quotes'"

_POSITION = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)\Z")
_TWICE = re.compile(r"Cannot (overwrite|declare|mutate|redefine)|Duplicate")

# The first pattern that the faulty line matches gives the message.
_MENDS = (
    (r"^[^\"'#]*[\u2018\u2019\u201c\u201d]", 'these are curly quotes; type straight ones (")'),
    (r"=\s*\"[^\"]*[\u201c\u201d][^\"]*$", 'the closing quote is curly; type a straight one (")'),
    (r"^[^\"'#]*[\xa0\u200b\u202f\ufeff]", "there is a non-breaking or invisible space; type the line again"),
    (r"=\s*\"[^\"]*\\", f"a backslash in double quotes starts an escape; {BACKSLASH_MEND}"),
    (r"=\s*[-+]?[\d.]+,\d[\d.,]*\s*(#|$)", "a number takes no comma; write it as 2.5 or 10_000"),
    (r"=\s*\$?[\d.,_ ]*\d\s*%?\s*(#|$)", "write a number as 2.5 or 10_000, and text in double quotes"),
    (r"(?i)=\s*(true|false|yes|no|on|off)\s*(#|$)", "write true or false, in small letters"),
    (r"=\s*(#|$)", "the key has no value; give it one, or remove the line"),
    (r"=\s*\"[^\"]*$|=\s*'[^']*$", "a quote is never closed; close it"),
    (r"^[^=]*=\s*[^\s\"'\[{]", "text goes in double quotes; add them"),
    (r"^\s*\[", "write the heading of a table as [name], and that of an entry as [[name]]"),
    (r"^\s*(;|//)", "a comment starts with #"),
    (r"", 'this is not TOML; write key = "text" or key = 5, and close every quote and bracket'),
)


def read_toml(path: Path) -> dict[str, Any]:
    text = decode(path, read_bytes(path, MAX_MEGABYTES))
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        message = _explain(str(error), text)
    except (ValueError, ArithmeticError):
        message = "a number has too many digits; shorten it"
    except RecursionError:
        message = "brackets are nested too deeply; check that it is the right file"
    # Raised out here so that it keeps no link to the parser's error, which holds the text.
    raise ConfigError(f"{path}: {message}")


def _explain(error: str, text: str) -> str:
    lines = text.rstrip().split("\n")
    position = _POSITION.search(error)
    number = min(int(position[1]), len(lines)) if position and position[1] else len(lines)
    if _TWICE.match(error):
        return f"line {number}: this key or table was already given; keep one of the two"
    line = lines[number - 1][:500]
    return f"line {number}: " + next(mend for pattern, mend in _MENDS if re.search(pattern, line))
