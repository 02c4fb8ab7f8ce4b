"""Finding a table's header among the rows of a grid, and its columns in the header."""

from collections.abc import Sequence

from remate.config.errors import ConfigError
from remate.config.tables.columns import Column
from remate.config.tables.grid import HEADER_WITHIN, Grid, Line, column_name
from remate.config.wording import nearest, quote


def find_header(grid: Grid, columns: Sequence[Column]) -> Line | None:
    """The first row that names every required column. Rows above it are titles."""
    required = {column.name for column in columns if column.required}
    return next((line for line in grid.lines[:HEADER_WITHIN] if required <= _names(line)), None)


def missing_header(source: str, grids: list[Grid], columns: Sequence[Column]) -> ConfigError:
    """The error for a file with no header, about the row that comes nearest to one."""
    declared = {column.name for column in columns}
    required = [column.name for column in columns if column.required]
    rows = [(grid, line) for grid in grids for line in grid.lines[:HEADER_WITHIN] if declared & _names(line)]
    if not rows:
        return ConfigError(
            f"{source}: there is no header; start with a row that names the columns {', '.join(required)}, "
            "set apart by commas, semicolons or tabs"
        )
    grid, line = max(rows, key=lambda row: len(declared & _names(row[1])))
    missing = next(name for name in required if name not in _names(line))
    match = nearest(missing, _names(line) - declared)
    mend = f"rename {quote(match)}, or add it" if match else "add it"
    return grid.error(line.number, f"the header has no column {missing}; {mend}")


def positions(grid: Grid, header: Line, columns: Sequence[Column]) -> dict[str, int]:
    declared = {column.name for column in columns}
    found: dict[str, int] = {}
    for index, name in enumerate(map(column_name, header.cells)):
        if name in declared and found.setdefault(name, index) != index:
            text = f"columns {found[name] + 1} and {index + 1} are both {name}; remove or rename one"
            raise grid.error(header.number, text)
    return found


def ignored_columns(header: Line, body: list[Line], columns: Sequence[Column]) -> list[str]:
    declared = {column.name for column in columns}
    absent = declared - _names(header)
    named = {index: name for index, cell in enumerate(header.cells) if (name := column_name(cell))}
    filled = {index for line in body for index, cell in enumerate(line.cells) if cell != ""}
    ignored = []
    for name in named.values():
        if name not in declared:
            match = nearest(name, absent)
            ignored.append(f"{quote(name)} (did you mean {match}?)" if match else quote(name))
    return ignored + [f"number {index + 1}, which has no name" for index in sorted(filled - named.keys())]


def _names(line: Line) -> set[str]:
    return set(map(column_name, line.cells))
