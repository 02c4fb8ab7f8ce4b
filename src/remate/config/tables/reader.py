"""From a file to rows of checked values."""

import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from msgspec import Struct

from remate.config.errors import ConfigError
from remate.config.files import decode, read_bytes
from remate.config.tables.columns import DATE, Column, Notation, parse_cells
from remate.config.tables.dates import DAY_FIRST, MONTH_FIRST, date_readings
from remate.config.tables.delimited import read_delimited
from remate.config.tables.grid import MAX_MEGABYTES, Cell, Grid, Line, column_name, tidy
from remate.config.tables.header import find_header, ignored_columns, missing_header, positions
from remate.config.tables.numbers import COMMA, POINT, readings
from remate.config.tables.workbook import is_workbook, read_workbook
from remate.config.wording import one_of, quote

_SHOWN_COLUMNS = 20
_MARKS = {POINT: "a decimal point", COMMA: "a decimal comma"}
_ORDERS = {DAY_FIRST: "the day first", MONTH_FIRST: "the month first"}


class Row(Struct, frozen=True):
    source: str
    position: str  # "line 7", or "row 7" in a workbook
    values: dict[str, Any]  # by column; an empty cell is absent

    def error(self, text: str) -> ConfigError:
        return ConfigError(f"{self.source}: {self.position}: {text}")


def read_table(path: Path, columns: Sequence[Column]) -> tuple[list[Row], list[str]]:
    """The rows under the header, and notices. Raises ConfigError at the first fault."""
    grids = _grids(path, columns)
    tables = [(grid, header) for grid in grids if (header := find_header(grid, columns))]
    if not tables:
        raise missing_header(str(path), grids, columns)
    grid, header = tables[0]
    body = [line for line in grid.lines if line.number > header.number]
    notices = [f"{other.source}: ignored, as an earlier sheet has the table" for other, _ in tables[1:]]
    if ignored := ignored_columns(header, body, columns):
        more = "; ..." if len(ignored) > _SHOWN_COLUMNS else ""
        notices.append(f"{grid.source}: ignored columns: {'; '.join(ignored[:_SHOWN_COLUMNS])}{more}")
    return _rows(grid, header, body, columns), notices


def parse_row(cells: Mapping[str, str], columns: Sequence[Column]) -> dict[str, Any]:
    """One row given by name, read as in a comma-separated file. A ValueError names the column."""
    declared = [column.name for column in columns]
    named: dict[str, Cell] = {}
    for key, cell in cells.items():
        name = column_name(key)
        if name not in declared:
            raise ValueError(f"{quote(key)} is not a column; use {one_of(declared)}")
        if name in named:
            raise ValueError(f"{name}: this is given twice; keep one")
        named[name] = tidy(cell)
    return parse_cells(columns, named, Notation(comma_separated=True))


def _grids(path: Path, columns: Sequence[Column]) -> list[Grid]:
    data = read_bytes(path, MAX_MEGABYTES)
    if is_workbook(data):
        return read_workbook(str(path), data)
    return [read_delimited(str(path), decode(path, data), {column.name for column in columns})]


def _rows(grid: Grid, header: Line, body: list[Line], columns: Sequence[Column]) -> list[Row]:
    indexes = positions(grid, header, columns)
    numeric = [indexes[column.name] for column in columns if column.kind.numeric and column.name in indexes]
    for line in body:
        _check_width(grid, line, len(header.cells), numeric)
    dated = [indexes[column.name] for column in columns if column.kind is DATE and column.name in indexes]
    notation = Notation(
        _way_shown(grid, body, numeric, readings, _MARKS, "number"),
        grid.delimiter == ",",
        _way_shown(grid, body, dated, date_readings, _ORDERS, "date"),
    )
    rows = []
    for line in body:
        cells = {name: line.cells[index] for name, index in indexes.items() if index < len(line.cells)}
        try:
            rows.append(Row(grid.source, grid.row(line.number), parse_cells(columns, cells, notation)))
        except ValueError as error:
            raise grid.error(line.number, str(error)) from None
    return rows


def _check_width(grid: Grid, line: Line, width: int, numeric: list[int]) -> None:
    if grid.delimiter is None or len(line.cells) <= width:
        return
    # Empty cells at the end are harmless, unless the comma of a number may have pushed them there.
    pairs = (f"{line.cells[index]},{line.cells[index + 1]}" for index in numeric)
    split = grid.delimiter == "," and any(re.fullmatch(r"\$? ?\d+,\d[\d.]*", pair) for pair in pairs)
    if split or any(line.cells[width:]):
        delimiter = "tab" if grid.delimiter == "\t" else f'"{grid.delimiter}"'
        raise grid.error(
            line.number,
            f"there are {len(line.cells)} cells and the header has {width}; "
            f"remove the extra ones, or put double quotes around a value that holds a {delimiter}",
        )


def _way_shown(
    grid: Grid,
    body: list[Line],
    indexes: list[int],
    read: Callable[[str], Mapping[str, object]],
    ways: dict[str, str],
    what: str,
) -> str | None:
    """Which of two ways of writing is shown by the cells that can be read in only one."""
    shown: dict[str, str] = {}
    for line in body:
        for cell in (line.cells[index] for index in indexes if index < len(line.cells)):
            if isinstance(cell, str) and len(found := read(cell)) == 1:
                shown.setdefault(next(iter(found)), f"{quote(cell)} on {grid.row(line.number)}")
        if len(shown) > 1:
            one, other = ways
            raise grid.error(
                line.number,
                f"{shown[one]} goes with {ways[one]} and {shown[other]} with {ways[other]}; "
                f"write every {what} the same way",
            )
    return next(iter(shown), None)
