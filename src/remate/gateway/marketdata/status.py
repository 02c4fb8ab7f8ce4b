"""SecurityStatus (f), TradingSessionStatus (h) and News (B)."""

from typing import Final

from remate.engine.day import halts, suspensions
from remate.engine.day.flow import session_phase
from remate.engine.day.phases import Phase, public_name, public_phase
from remate.engine.day.standing import Stage
from remate.engine.events import Announced
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.prices import show_price
from remate.engine.times import show_time
from remate.gateway.fix import tag

_LINES_A_MESSAGE: Final = 200

# SecurityTradingStatus(326) and TradSesStatus(340).
_CODES: Final = {
    Phase.CLOSED: (18, 3),
    Phase.CANCEL_ONLY: (21, 4),
    Phase.OPENING_AUCTION: (21, 4),
    Phase.CONTINUOUS: (17, 2),
    Phase.VOLATILITY_AUCTION: (5, 2),
    Phase.RESUMPTION_AUCTION: (5, 2),
    Phase.AUCTION: (5, 2),
    Phase.SUSPENDED: (2, 1),
    Phase.AFTER_CLOSE: (18, 5),
}


def security_status(market: Market, instrument: Instrument) -> list[object]:
    ranges, call = instrument.ranges, instrument.standing.call
    fields: list[object] = [tag.SYMBOL, instrument.symbol, tag.TRADING_SESSION_ID, _session_id(market)]
    fields += [tag.TRADING_SESSION_SUB_ID, public_name(instrument.phase)]
    fields += [tag.SECURITY_TRADING_STATUS, _CODES[public_phase(instrument.phase)][0]]
    if ranges.static_low:
        fields += [tag.HIGH_PX, ranges.static_high, tag.LOW_PX, ranges.static_low]
    fields += [tag.LAST_PX, instrument.figures.reference if call is None else call.base]
    return [*fields, tag.TRANSACT_TIME, market.tape.now, tag.TEXT, explain_status(market, instrument)]


def explain_status(market: Market, instrument: Instrument) -> str:
    standing = instrument.standing
    if sentence := instrument.explain_period():
        return f"period: {sentence} (MexDer III.5)"
    if standing.suspension is not None:
        return suspensions.explain(instrument.symbol, standing.suspension)
    if instrument.underlying is not None and instrument.suspension is not None:
        return suspensions.explain(instrument.underlying.symbol, instrument.suspension)
    if market.day.halt is not None and instrument.phase is not Phase.CLOSED:
        return halts.explain(market.day.halt)
    if standing.call is not None:
        what = f"{instrument.symbol} ({instrument.listing.kind})"
        base, end = show_price(standing.call.base), show_time(standing.call.announced_end)
        return f"call: an auction of {what} from a base price of {base}, until {end} (5.063)"
    if standing.awaits_placement:
        return f"awaiting-placement: {instrument.symbol} trades once its placement is registered (5.002)"
    if instrument.underlying is not None and instrument.phase is Phase.SECOND_STAGE:
        return f"second-stage: at-close orders trade at {show_price(standing.close)} (MexDer III.3)"
    if instrument.phase is Phase.SECOND_STAGE:
        return "second-stage: at-close and day-VWAP orders match on arrival (5.046)"
    return ""


def session_status(market: Market) -> list[object]:
    phase, hours, halt = session_phase(market), market.day.hours["share"], market.day.halt
    fields: list[object] = [tag.TRADING_SESSION_ID, _session_id(market)]
    fields += [tag.TRADING_SESSION_SUB_ID, public_name(phase)]
    fields += [tag.TRAD_SES_STATUS, _CODES[public_phase(phase)][1]]
    if hours:
        fields += [tag.TRAD_SES_START_TIME, hours[0], tag.TRAD_SES_OPEN_TIME, hours[Stage.OPENING]]
        fields += [tag.TRAD_SES_CLOSE_TIME, hours[Stage.OPEN], tag.TRAD_SES_END_TIME, hours[-1]]
    return [*fields, tag.TEXT, "" if halt is None or phase is Phase.CLOSED else halts.explain(halt)]


def news(notice: Announced, now: int) -> list[list[object]]:
    """A long notice comes as several messages with one headline."""
    head: list[object] = [tag.ORIG_TIME, now, tag.HEADLINE, notice.headline]
    if notice.symbol:
        head += [tag.NO_RELATED_SYM, 1, tag.SYMBOL, notice.symbol]
    messages = []
    for start in range(0, len(notice.lines), _LINES_A_MESSAGE):
        lines = notice.lines[start : start + _LINES_A_MESSAGE]
        fields = [*head, tag.LINES_OF_TEXT, len(lines)]
        for line in lines:
            fields += [tag.TEXT, line]
        messages.append(fields)
    return messages


def _session_id(market: Market) -> str:
    return market.day.today.isoformat()
