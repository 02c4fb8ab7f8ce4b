"""The table reader: any file gives listings or a ConfigError."""

import io
import zipfile
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import atheris
from harness import fuzz
from openpyxl import Workbook

with atheris.instrument_imports(include=["remate"]):
    from remate.config.errors import ConfigError
    from remate.config.reference.listings import read_listings

TABLE = """symbol,kind,close,liquidity,lot,isin,name,short_sales,underlying,strike,right,futures_root
AMX B,share,"$1,020.50",high,100,MX01AM050019,América Móvil,yes,,,,AMX
AMX712E DC1,warrant,2.00,,,,,no,AMX B,20,call,
"""
SHEET = "xl/worksheets/sheet1.xml"


def workbook_parts():
    book, saved = Workbook(), io.BytesIO()
    book.active.append(["symbol", "kind", "close", "lot", "name"])
    book.active.append(["AMX B", "share", 20.5, 100, "=1+1"])
    book.save(saved)
    with zipfile.ZipFile(saved) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def in_workbook(sheet):
    """A sound archive around the sheet, since a mutated one fails at its checksum."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in (PARTS | {SHEET: sheet}).items():
            archive.writestr(name, content)
    return packed.getvalue()


def target(data):
    FILE.write_bytes(in_workbook(data) if data.startswith(b"<worksheet") else data)
    with suppress(ConfigError):
        listings, _ = read_listings(FILE)
        assert all(listing.symbol and listing.close > 0 for listing in listings)


if __name__ == "__main__":
    PARTS = workbook_parts()
    semicolons = "sep=;\nsymbol;kind;close;lot\nAMX B;share;1.020,50;1 000\n"
    texts = [TABLE.encode(), TABLE.encode("utf-16"), TABLE.encode("cp1252"), semicolons.encode()]
    with TemporaryDirectory() as folder:
        FILE = Path(folder, "listings")
        fuzz(target, [*texts, PARTS[SHEET]])
