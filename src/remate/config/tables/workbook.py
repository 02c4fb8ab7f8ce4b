"""The sheets of an .xlsx workbook."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from remate.config.errors import ConfigError
from remate.config.files import MEGABYTE
from remate.config.tables.grid import Cell, Grid, Line, Unusable, filled_lines, tidy

MAX_UNPACKED_MEGABYTES = 32

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_SAVE_AS = "save it as .xlsx or CSV"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(source: str, data: bytes) -> list[Grid]:
    """A grid for each sheet that is not hidden."""
    if data.startswith(_COMPOUND_FILE):
        raise ConfigError(f"{source}: this is an old .xls workbook, or one with a password; {_SAVE_AS}")
    try:
        _check_archive(source, data)
        # openpyxl warns of each feature that it would drop on saving, and nothing is saved here.
        with warnings.catch_warnings(action="ignore"):
            return list(_grids(source, data))
    except ConfigError:
        raise
    except Exception:  # openpyxl passes on whatever its zip, XML and number parsers raise.
        raise ConfigError(f"{source}: this is damaged, or is not an .xlsx workbook; {_SAVE_AS}") from None


def _check_archive(source: str, data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
    if any(part.filename == "content.xml" for part in parts):
        raise ConfigError(f"{source}: this is an OpenDocument (.ods) file; {_SAVE_AS}")
    # zipfile never returns more of a part than the size that it declares.
    if sum(part.file_size for part in parts) > MAX_UNPACKED_MEGABYTES * MEGABYTE:
        raise ConfigError(
            f"{source}: over the limit of {MAX_UNPACKED_MEGABYTES} MB once unpacked; save the table as CSV"
        )


def _grids(source: str, data: bytes) -> Iterator[Grid]:
    # Imported here because it takes longer than all the rest of a start from CSV.
    from openpyxl import load_workbook

    # A formula with no saved result looks empty among the values, so the formulas are read beside them.
    values = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    formulas = load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
    for sheet, twin in zip(values.worksheets, formulas.worksheets, strict=True):
        if sheet.sheet_state == "visible":
            name = f"{source}, sheet {tidy(sheet.title)}"
            yield Grid(name, filled_lines(name, _lines(sheet, twin)))


def _lines(values: Any, formulas: Any) -> Iterator[Line]:
    # Some programs declare a wrong extent for the sheet, which would hide rows.
    values.reset_dimensions()
    formulas.reset_dimensions()
    for number, (row, twins) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
        yield Line(number, [_cell(cell, twin) for cell, twin in zip(row, twins, strict=True)])


def _cell(cell: Any, twin: Any) -> Cell:
    value = cell.value
    if value is None:
        if twin.data_type == "f" and cell.data_type != "str":
            return Unusable("the formula has no saved result; open the file in a spreadsheet and save it")
        return ""
    if cell.data_type == "e":
        return Unusable(f"the cell shows the error {value}; mend its formula, or type the value")
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        # A spreadsheet keeps 15 significant digits; any beyond them are binary noise.
        number = Decimal(f"{value:.15g}")
        # A cell that shows 7.25% holds 0.0725. The zeros keep its point from passing for a separator.
        return f"{number.scaleb(2):.15f}%" if cell.number_format.endswith("%") else number
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    return Unusable("the cell holds a time; format it as text, a number or a date, and type it again")
