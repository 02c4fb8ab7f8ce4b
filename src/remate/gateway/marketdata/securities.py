"""SecurityListRequest (x)."""

from typing import Final

from remate.engine.instrument import Instrument
from remate.gateway.caller import Caller
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.visit import Visit

_A_FRAGMENT: Final = 100
_SECURITY_TYPES: Final = {
    "etf": "MF",
    "warrant": "WAR",
    "obligation": "CORP",
    "coupon": "NONE",
    "future": "FUT",
}


def answer_list_request(visit: Visit, caller: Caller, request: Message) -> None:
    state, kind = visit.venue.state, request.text(tag.SECURITY_LIST_REQUEST_TYPE)
    symbol = request.text(tag.SYMBOL) if kind == "0" else ""
    found = [item for item in state.market.instruments.values() if symbol in ("", item.symbol)]
    found = [item for item in found if not state.market.is_over(item)]
    head: list[object] = [tag.SECURITY_REQ_ID, request.text(tag.SECURITY_REQ_ID)]
    head += [tag.SECURITY_RESPONSE_ID, state.next_report_id(), tag.SECURITY_REQUEST_RESULT]
    if kind not in ("0", "4") or not found:
        caller.link.send("y", [*head, 2 if kind in ("0", "4") else 1])
        return
    for start in range(0, len(found), _A_FRAGMENT):
        part = found[start : start + _A_FRAGMENT]
        fields = [*head, 0, tag.TOT_NO_RELATED_SYM, len(found)]
        fields += [tag.LAST_FRAGMENT, "Y" if part[-1] is found[-1] else "N", tag.NO_RELATED_SYM, len(part)]
        for instrument in part:
            fields += _describe(instrument)
        caller.link.send("y", fields)


def _describe(instrument: Instrument) -> list[object]:
    listing = instrument.listing
    fields: list[object] = [tag.SYMBOL, listing.symbol, tag.SECURITY_ID, listing.isin]
    fields += [tag.SECURITY_ID_SOURCE, "4" if listing.isin else None]
    fields += [tag.SECURITY_TYPE, _SECURITY_TYPES.get(listing.kind, "CS")]
    fields += [tag.SECURITY_SUB_TYPE, listing.kind]
    expiry = instrument.standing.last_day
    if instrument.underlying is not None and expiry is not None:
        month = instrument.standing.kept_until or expiry
        fields += [tag.MATURITY_MONTH_YEAR, f"{month:%Y%m}", tag.MATURITY_DATE, f"{expiry:%Y%m%d}"]
        fields += [tag.CONTRACT_MULTIPLIER, instrument.size]
    fields += [tag.SECURITY_DESC, listing.name, tag.CURRENCY, "MXN"]
    # 5.013: lots and ticks are made known. FIX 4.4 has no field for a tick.
    return [*fields, tag.ROUND_LOT, instrument.grid.lot, tag.TEXT, instrument.grid.describe_ticks()]
