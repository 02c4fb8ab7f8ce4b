"""Text with its cells set apart by commas, semicolons or tabs."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import islice

from remate.config.errors import ConfigError
from remate.config.tables.grid import (
    HEADER_WITHIN,
    Grid,
    Line,
    check_cell_count,
    column_name,
    filled_lines,
    tidy,
)

_DELIMITERS = ",;\t"
_DECLARED = re.compile(r'\A"?sep=([^\w\n"])"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
_HEADER_CHARACTERS = 100_000


def read_delimited(source: str, text: str, names: Collection[str]) -> Grid:
    """`names` are those of the declared columns: the delimiter is the one that brings most of them out."""
    text = text.replace("\xa0", " ")
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda delimiter: _names_found(text, delimiter, names))
    check_cell_count(source, text.count(delimiter))
    return Grid(source, filled_lines(source, _lines(source, text, delimiter)), delimiter)


def _names_found(text: str, delimiter: str, names: Collection[str]) -> int:
    rows = csv.reader(io.StringIO(text[:_HEADER_CHARACTERS]), delimiter=delimiter, skipinitialspace=True)
    most = 0
    with suppress(csv.Error):
        for row in islice(filter(any, rows), HEADER_WITHIN):
            most = max(most, sum(column_name(cell) in names for cell in row))
    return most


def _lines(source: str, text: str, delimiter: str) -> Iterator[Line]:
    # Only a strict reader notices an unclosed quote, but it would also refuse spaces after a closed one.
    text = re.sub(rf'" ++(?={re.escape(delimiter)}|$)', '"', text, flags=re.MULTILINE)
    rows = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 1
    try:
        for row in rows:
            yield Line(number, [tidy(cell) for cell in row])
            number = rows.line_num + 1
    except csv.Error:
        raise ConfigError(
            f"{source}: line {number}: a quote is not closed at the end of its cell, or the cell is "
            'far too long; close the quote, and write one inside a cell twice ("")'
        ) from None
