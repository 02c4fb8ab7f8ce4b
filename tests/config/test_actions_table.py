"""The table of corporate actions, and the dates in it."""

import io
import re
from datetime import datetime

import pytest
from openpyxl import Workbook

from remate.config.errors import ConfigError
from remate.config.reference.actions import command_values, read_actions

# Bars set the cases apart. Semicolons set apart the rows of one file, of which the first is checked.
FIRST_OF_MARCH = """2027-03-01|2027/3/1|2027.03.01|20270301|2027-03-01 00:00:00|2027-03-01T00:00:00.000Z
1 Mar 2027|01-mar-27|01MAR2027|Mar 1, 2027|March 1st, 2027|Monday, March 1, 2027|2027-Mar-01|'2027-03-01
lunes, 1 de marzo de 2027|1° de marzo del 2027|1/mar./2027
3/1/2027 12:00:00 AM;3/15/2027|01/03/27;15/03/27|1.3.2027;2027-01-02;13.3.2027"""


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "actions.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return [command_values(row) for row in read_actions(path)[0]]

    return read


def dated(cells):
    return "symbol\tkind\tex-date\n" + "".join(f"A\tsplit\t{cell}\n" for cell in cells.split(";"))


@pytest.mark.parametrize("cells", re.split(r"[|\n]", FIRST_OF_MARCH))
def test_a_date_is_read_as_people_write_it(read, cells):
    assert read(dated(cells))[0]["ex_date"] == "2027-03-01"


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (
            "01/02/2027",
            "line 2: ex_date: .* may be 02 January or 01 February.*write 2027-01-02 or 2027-02-01",
        ),
        ("01/02/2027;2027-02-15;03/03/2027;20 Feb 2027", "line 2: .* do not settle the order"),
        ("13/02/2027;02/13/2027", "line 3: .* the day first and .* the month first"),
        *[
            (cell, "line 2: .* write a date such as")
            for cell in ("2027-02-30", "46419", "1 Feb", "feb 2027", "1/2/3", "soon", "2027-13-01", "1 2 may")
        ],
    ],
)
def test_a_date_that_is_ambiguous_or_none_is_refused(read, cells, words):
    with pytest.raises(ConfigError, match=words):
        read(dated(cells))


def test_a_spreadsheets_table_gives_the_commands_values(read):
    book, saved = Workbook(), io.BytesIO()
    book.active.append(["Symbol", "Kind", "Price", "Ex date"])
    book.active.append(["amx b", "Spin off", 1.5, datetime.fromisoformat("2027-02-01")])
    book.save(saved)
    typed = "Actions\n\nSYMBOL;KIND;PRICE;EX_DATE\nAMX B;spin_off;$1,50;1 feb 2027\n".encode("utf-16")
    wanted = [{"symbol": "AMX B", "kind": "spin-off", "price": "1.50", "ex_date": "2027-02-01"}]
    assert read(saved.getvalue()) == read(typed) == wanted
