"""Getting the bytes and the text out of a file of the user's."""

import codecs
import re
import stat
from pathlib import Path

from remate.config.errors import ConfigError

MEGABYTE = 1 << 20

# UTF-32 comes first, since its little-endian mark begins like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)

# An accented Latin letter in UTF-8. Read as Windows-1252 it is a pair that no real text holds.
_UTF8_ACCENT = re.compile(rb"\xc3[\x80-\xbf]")


def read_bytes(path: Path, megabytes: int) -> bytes:
    try:
        mode = path.stat().st_mode
        if not stat.S_ISREG(mode):
            what = "a folder" if stat.S_ISDIR(mode) else "a pipe or a device"
            raise ConfigError(f"{path}: this is {what}; give the path of a file")
        with path.open("rb") as file:
            data = file.read(megabytes * MEGABYTE + 1)
    except FileNotFoundError:
        raise ConfigError(f"{path}: there is no such file; check the path") from None
    except OSError as error:
        raise ConfigError(f"{path}: {error.strerror}; check the path and its permissions") from None
    if len(data) > megabytes * MEGABYTE:
        raise ConfigError(f"{path}: over the limit of {megabytes} MB; check that it is the right file")
    return data


def decode(path: Path, data: bytes) -> str:
    """The text, with no byte-order mark and with every line end as a line feed."""
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            if encoding == "utf-8" and _UTF8_ACCENT.search(data):
                line = data.count(b"\n", 0, error.start) + 1
                raise ConfigError(
                    f"{path}: line {line}: a character is not in UTF-8, as the rest is; type it again"
                ) from None
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    raise ConfigError(f"{path}: this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8")


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    # In UTF-16 every other byte of Latin text is zero.
    if data[1::2].count(0) > len(data) // 4:
        return ("utf-16-le",)
    if data[::2].count(0) > len(data) // 4:
        return ("utf-16-be",)
    return ("utf-8", "cp1252")
