import io
import subprocess
import sys
import zipfile
from datetime import date

import openpyxl
import pytest

from remate.config.errors import ConfigError
from remate.config.reference.listings import COLUMNS, parse_listing, read_listings
from remate.engine.listing import Listing

PLAIN = "symbol,kind,close,name\nPE&OLES *,share,1890.50,Peñoles\nHOMEX *,share,0.500,\n"
SEMICOLONS = "symbol;kind;close;name\nPE&OLES *;share;1.890,50;Peñoles\nHOMEX *;share;0,500;\n"
LISTED = (Listing("PE&OLES *", "share", 18_905_000, name="Peñoles"), Listing("HOMEX *", "share", 5_000))
HEAD = "symbol,kind,close\n"
HEADER = ["symbol", "kind", "close"]


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "listings"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_listings(path)

    return read


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def archive(parts):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in parts.items():
            file.writestr(name, content)
    return saved.getvalue()


def edited(book, old, new):
    with zipfile.ZipFile(io.BytesIO(book)) as file:
        parts = {name: file.read(name) for name in file.namelist()}
    assert any(old in part for part in parts.values())
    return archive({name: part.replace(old, new) for name, part in parts.items()})


def test_each_field_of_a_listing_is_a_column():
    assert tuple(column.name for column in COLUMNS) == Listing.__struct_fields__


def test_every_column(read):
    listings, _ = read(
        "Symbol,KIND,close,liquidity,name,isin,lot,Avg Volume,index-shares,scheme,short_sales,"
        "underlying,futures_root\n"
        'ñu  a,Fibra,1.2345,HIGH,"Ñu, S.A.",mx01am050019,5,"1,234,567",9,Auction,No,amx b,nu\n'
        "AMX B,share,20\n"
    )
    assert listings == (
        Listing(
            *("ÑU A", "fibra", 12_345, "high", "Ñu, S.A.", "MX01AM050019", 5, 1_234_567, 9),
            *("auction", False, "AMX B", "NU"),
        ),
        Listing("AMX B", "share", 200_000),
    )


VARIANTS = {
    **{name: PLAIN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    "CRLF": PLAIN.replace("\n", "\r\n"),
    "CR": PLAIN.replace("\n", "\r"),
    "tabs": PLAIN.replace(",", "\t"),
    "semicolons": SEMICOLONS,
    "semicolons and points": PLAIN.replace(",", ";"),
    "sep line": "sep=|\n" + PLAIN.replace(",", "|"),
    "titles": "Emisoras, al cierre\n\n;;;\n" + SEMICOLONS + ";;;\n\n",
    "spaces": PLAIN.replace(",", " ,\xa0").replace(" *", "\xa0 *"),
    "pesos": PLAIN.replace("1890.50", ' "$1,890.50" '),
    "quoted decimal commas": PLAIN.replace("1890.50", '"1 890,5"').replace("0.500", '"0,5"'),
    "trailing commas": PLAIN.replace("les\n", "les,,\n"),
    "decomposed letters": PLAIN.replace("ñ", "n\u0303"),
    "workbook": workbook(
        [["Notes"]],
        [
            ["Emisoras"],
            [],
            [None, *HEADER, "Name "],
            [None, "PE&OLES *", "share", "$1,890.50", "Peñoles"],
            [None, "HOMEX *", "share", 0.5],
        ],
    ),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_every_way_of_saving_gives_the_same_listings(read, name):
    assert read(VARIANTS[name]) == (LISTED, [])


@pytest.mark.parametrize(
    ("delimiter", "closes", "prices"),
    [
        (",", ["1.234"], [12_340]),
        (",", ['"1,234"', "2.50"], [12_340_000, 25_000]),
        (",", ['"1\'234,567.5"'], [12_345_675_000]),
        (";", ["0,500"], [5_000]),
        (";", ["1,234", "2,5"], [12_340, 25_000]),
        (";", ["1.234", "2,5"], [12_340_000, 25_000]),
        ("\t", ["1.234", "2.5"], [12_340, 25_000]),
        ("\t", ["1,234", "1,234,567"], [12_340_000, 12_345_670_000]),
    ],
)
def test_the_whole_file_decides_the_decimal_mark(read, delimiter, closes, prices):
    rows = [HEADER, *([f"S{index}", "share", close] for index, close in enumerate(closes))]
    listings, _ = read("\n".join(delimiter.join(row) for row in rows))
    assert [listing.close for listing in listings] == prices


def test_a_whole_number_has_no_fraction_to_mistake(read):
    assert read("symbol;kind;close;lot\nA;share;5;1.234")[0][0].lot == 1234


def test_other_columns_get_a_notice(read):
    _, (notice,) = read("symbol,kind,close,liquidty,sector,\nA,share,1,high,x,y")
    assert notice.endswith('"liquidty" (did you mean liquidity?); "sector"; number 6, which has no name')


def test_workbook_numbers_are_exact_and_never_ambiguous(read):
    book = workbook([[*HEADER, "short_sales", "as_of"], ["A", "share", 7.77, False, date(2026, 1, 2)]])
    assert read(edited(book, b"7.77", b"1.2340000000000002"))[0] == (
        Listing("A", "share", 12_340, short_sales=False),
    )


def test_a_formula_gives_its_saved_result(read):
    book = workbook([HEADER, ["A", "share", "=1+1"]])
    assert read(edited(book, b"</f><v />", b"</f><v>2</v>"))[0][0].close == 20_000


def test_a_second_sheet_with_the_table_gets_a_notice(read):
    listings, (notice,) = read(workbook([HEADER, ["A", "share", 1]], [HEADER, ["B", "share", 1]]))
    assert [listing.symbol for listing in listings] == ["A"]
    assert "ignored, as an earlier sheet has the table" in notice


FAULTS = {
    "there is no header": "",
    "nothing is listed": HEAD,
    'line 2: the header has no column close; rename "closed"': "Title\nsymbol,kind,closed\n",
    "line 1: columns 3 and 4 are both close": "symbol,kind,close,Close\n",
    "line 2: there are 4 cells and the header has 3": HEAD + "A,share,19,51",
    "line 2: there are 5 cells and the header has 4": "symbol,kind,close,lot\nA,share,19,51,",
    "line 3: a quote is not closed": HEAD + 'A,share,1\n"B,share,1\nC,share,1',
    'line 2: close: "1.234" may be 1.234 or 1234': "symbol;kind;close\nA;share;1.234",
    "do not settle the decimal mark; write 1,2340 or 1234": "symbol;kind;close\nA;share;1,234",
    'line 2: close: "1,234" may be': HEAD + 'A,share,"1,234"',
    'line 3: close: "1.234" may be': HEAD + 'A,share,"2,5"\nB,share,1.234',
    'line 2: lot: "1.000" may be 1 or 1000': "symbol;kind;close;lot\nA;share;5;1.000",
    '"2.5" on line 2 goes with a decimal point and "2,5" on line 3': HEAD + 'A,share,2.5\nB,share,"2,5"',
    '"1.2E+09" may have lost digits': "symbol,kind,close,index_shares\nA,share,1,1.2E+09",
    'close: "0" will not do; write a price above 0': HEAD + "A,share,0",
    'close: "-1" will not do': HEAD + "A,share,-1",
    'close: "NaN" will not do': HEAD + "A,share,NaN",
    'close: "1000000001" will not do': HEAD + "A,share,1000000001",
    "write at most four decimals": HEAD + "A,share,1.23456",
    "line 2: close: this is empty": HEAD + "A,share",
    'kind: "bond" will not do; write share, cpo,': HEAD + "A,bond,1",
    'symbol: "É" will not do': HEAD + "É,share,1",
    'symbol: "A?B" will not do': HEAD + "A\x01B,share,1",
    "at most 32 characters": HEAD + "A" * 33 + ",share,1",
    "line 3: symbol: A B is also on line 2": HEAD + "A B,share,1\na  b,share,1",
    "underlying: no other row lists B": "symbol,kind,close,underlying\nA,warrant,1,B",
    "underlying: no other row lists A": "symbol,kind,close,underlying\nA,warrant,1,A",
    'isin: "MX01" will not do': "symbol,kind,close,isin\nA,share,1,MX01",
    'lot: "1.5" will not do; write a whole number from 1': "symbol,kind,close,lot\nA,share,1,1.5",
    "write yes or no": "symbol,kind,close,short_sales\nA,share,1,maybe",
    "line 4: a character is not in UTF-8": PLAIN.encode() + b"\xd1U,share,1",
    "this is not text": bytes(range(256)),
    "row 2: close: the formula has no saved result": workbook([HEADER, ["A", "share", "=1+1"]]),
    "close: the cell shows the error #N/A": workbook([HEADER, ["A", "share", "#N/A"]]),
    "symbol: the cell holds a date": workbook([HEADER, [date(2026, 3, 1), "share", 1]]),
    "old .xls workbook": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
    "OpenDocument (.ods)": archive({"content.xml": ""}),
    "this is damaged": workbook([HEADER])[:300],
}

OVERSIZE = {
    "8 MB": lambda: b"x" * (9 << 20),
    "32 MB once unpacked": lambda: archive({"xl/workbook.xml": bytes(33 << 20)}),
    "50,000 rows": lambda: HEAD + "A,share,1\n" * 50_000,
    "2,000,000 cells": lambda: HEAD + "," * 2_000_001,
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_fault_names_the_file_the_line_and_the_mend(read, tmp_path, message):
    with pytest.raises(ConfigError) as caught:
        read(FAULTS[message])
    assert str(caught.value).startswith(str(tmp_path / "listings"))
    assert message in str(caught.value)


@pytest.mark.parametrize("limit", OVERSIZE)
def test_limits(read, limit):
    with pytest.raises(ConfigError, match=f"over the limit of {limit}"):
        read(OVERSIZE[limit]())


def test_one_listing_by_name():
    cells = {"symbol": " amx  b", "Kind": "share", "close": "1.234", "short-sales": "no", "name": ""}
    assert parse_listing(cells) == Listing("AMX B", "share", 12_340, short_sales=False)
    with pytest.raises(ValueError, match=r"^close: this is empty"):
        parse_listing({"symbol": "A", "kind": "share"})
    with pytest.raises(ValueError, match='"colour" is not a column'):
        parse_listing(cells | {"colour": "red"})


def test_openpyxl_is_imported_only_for_a_workbook():
    program = "import sys, remate.config.load; sys.exit('openpyxl' in sys.modules)"
    subprocess.run([sys.executable, "-c", program], check=True)
