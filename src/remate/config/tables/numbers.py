"""Numbers as people write them, with either decimal mark."""

import re

POINT = "."
COMMA = ","

_CURRENCY = re.compile(r"\A(?:MXN? ?)?\$? ?| ?(?:\$|MXN)\Z", re.IGNORECASE)


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    # Mexico often sets millions apart with an apostrophe: 1'234,567.
    grouped = rf"[1-9]\d{{0,2}}(?:['\u2019]\d{{3}})*(?:(?: \d{{3}})+|(?:[{group}]\d{{3}})+)?"
    return re.compile(rf"\+?(?=[{mark}]?\d)(\d*|{grouped})(?:[{mark}](\d*))?", re.ASCII)


_PATTERNS = {POINT: _pattern(POINT, COMMA), COMMA: _pattern(COMMA, POINT)}


def readings(text: str) -> dict[str, str]:
    """The number in plain digits and a point, by each decimal mark under which the text is one."""
    if len(text) > 40:
        return {}
    bare = _CURRENCY.sub("", text)
    matches = {mark: pattern.fullmatch(bare) for mark, pattern in _PATTERNS.items()}
    return {mark: _plain(match[1], match[2] or "") for mark, match in matches.items() if match}


def _plain(whole: str, fraction: str) -> str:
    digits = re.sub(r"\D", "", whole) or "0"
    return f"{digits}.{fraction}".rstrip("0").rstrip(".")
