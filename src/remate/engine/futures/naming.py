"""The symbols of series (MexDer II.1), and which listings may have them (I.1)."""

from typing import Final

from remate.engine.listing import Listing

_MONTHS: Final = ("EN", "FB", "MR", "AB", "MY", "JN", "JL", "AG", "SP", "OC", "NV", "DC")
# I.1 asks for shares or certificates in the national register, which a foreign security is not in.
_NO_UNDERLYINGS: Final = {
    "warrant": "warrants",
    "coupon": "coupons",
    "obligation": "obligations",
    "sic": "foreign securities",
}


def series_symbol(root: str, year: int, month: int) -> str:
    return f"{root} {_MONTHS[month - 1]}{year % 100:02d}"


def root_of(symbol: str) -> str:
    """Empty unless the symbol has the form of a series'."""
    root, _, code = symbol.partition(" ")
    return root if len(code) == 4 and code[:2] in _MONTHS and code[2:].isdigit() else ""


def find_root_fault(listings: list[Listing]) -> tuple[str, str] | None:
    """A symbol whose futures_root cannot stand among these listings, and why, with the mend."""
    owners: dict[str, str] = {}
    for listing in listings:
        root, symbol = listing.futures_root, listing.symbol
        if root and listing.kind in _NO_UNDERLYINGS:
            return (
                symbol,
                f"futures_root: there are no futures on {_NO_UNDERLYINGS[listing.kind]}; leave it out",
            )
        if root and owners.setdefault(root, symbol) != symbol:
            return symbol, f"futures_root: {root} is also that of {owners[root]}; give each its own"
    for listing in listings:
        root = root_of(listing.symbol)
        owner = owners.get(root)
        if owner is not None and not (listing.kind == "future" and listing.underlying == owner):
            clash = f"a series of {root}, on {owner}, would clash with the symbol {listing.symbol}"
            return owner, f"futures_root: {clash}; change one of the two"
    return None
