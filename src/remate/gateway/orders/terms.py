"""An order's type and conditions, read from FIX and written back to it."""

from datetime import UTC, date, datetime
from typing import Final

from remate.engine.orders.order import Duration, Order, Side
from remate.engine.orders.style import Style
from remate.engine.orders.terms import Prevention, ShortSale, Terms
from remate.engine.prices import MAX_QUANTITY, PESO
from remate.engine.refusal import Refusal
from remate.engine.times import to_micros
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message

SHORT: Final = "5"
_LAST_TIME: Final = to_micros(datetime.max.replace(tzinfo=UTC))

# OrdType(40) and ExecInst(18) of each type. Two more tags tell the types with 40=1 apart.
_CODES: Final = {
    Style.LIMIT: ("2", ""),
    Style.MARKET: ("1", ""),
    Style.MARKET_TO_LIMIT: ("K", ""),
    Style.BEST_ACTIVE: ("P", "R"),
    Style.BEST_PASSIVE: ("P", "R 6"),
    Style.BEST_OPPOSITE: ("P", "P"),
    Style.MIDPOINT: ("P", "M"),
    Style.DAY_VWAP: ("P", "W"),
    Style.PROTECTED: ("1", ""),
    Style.AT_CLOSE: ("1", ""),
    Style.REPORTED: ("2", ""),
}
_STYLES: Final = {
    (kind, frozenset(words.split())): style for style, (kind, words) in reversed(_CODES.items())
}
_HARMLESS: Final = frozenset("125")  # not held, work, held: they ask nothing of an exchange
_PRICED: Final = (Style.LIMIT, Style.BEST_ACTIVE, Style.BEST_PASSIVE, Style.BEST_OPPOSITE)
_UNPRICED: Final = (Style.MARKET_TO_LIMIT, Style.AT_CLOSE, Style.DAY_VWAP)
_PREVENTIONS: Final = {
    "": Prevention.INCOMING,
    "1": Prevention.INCOMING,
    "2": Prevention.RESTING,
    "3": Prevention.BOTH,
}
_DURATIONS: Final = {
    "": Duration.DAY,
    "1": Duration.MULTI_DAY,
    "3": Duration.IMMEDIATE,
    "4": Duration.ALL_OR_NOTHING,
    "7": Duration.DAY,
}

# Ignoring one of these would trade the order on other terms than its sender meant.
_UNSUPPORTED: Final = (tag.STOP_PX, tag.MIN_QTY, tag.TRADE_KIND)
CONDITIONS: Final[tuple[int, ...]] = (
    *_UNSUPPORTED,
    tag.EXEC_INST,
    tag.MAX_FLOOR,
    tag.SELF_MATCH_PREVENTION_ID,
    tag.SELF_MATCH_PREVENTION_INSTRUCTION,
    tag.DEFAULT_PROTECTION,
)


def read_duration(message: Message, code: str) -> Duration | Refusal:
    if code == "0":
        return Duration.DAY
    if code != "6":
        return _DURATIONS.get(code) or Refusal(
            "unsupported", "TimeInForce(59) may be 0, 1, 3, 4, 6 or 7", "5.032"
        )
    has_time, has_date = bool(message.text(tag.EXPIRE_TIME)), bool(message.text(tag.EXPIRE_DATE))
    if has_time == has_date:
        return Refusal("validity", "59=6 needs either ExpireTime(126) or ExpireDate(432)", "5.032")
    return Duration.TIMED if has_time else Duration.MULTI_DAY


def is_plain(order_type: str, side: str, time_in_force: str) -> bool:
    """Whether an order with none of the CONDITIONS is a plain limit order, as most are."""
    return order_type == "2" and side != SHORT and time_in_force in ("0", "", "3", "4")


def read_terms(message: Message, duration: Duration) -> Terms | Refusal:
    style = _read_style(message)
    if isinstance(style, Refusal):
        return style
    show, offset = message.fixed(tag.MAX_FLOOR), message.fixed(tag.PEG_OFFSET_VALUE)
    refusal = (
        _check_price(message, style)
        or _check_numbers(message, style, show, offset)
        or _check_prevention(message)
    )
    if refusal is not None:
        return refusal
    is_dated = duration is Duration.MULTI_DAY and message.text(tag.TIME_IN_FORCE) == "6"
    return Terms(
        style=style,
        show=(show or 0) // PESO,
        offset=(offset or 0) // PESO if style is Style.BEST_OPPOSITE else 0,
        expires=_read_expiry(message) if duration is Duration.TIMED else 0,
        last_day=date.fromisoformat(message.text(tag.EXPIRE_DATE)) if is_dated else None,
        short=read_short_sale(message),
        self_trade_id=message.text(tag.SELF_MATCH_PREVENTION_ID),
        prevention=_PREVENTIONS[message.text(tag.SELF_MATCH_PREVENTION_INSTRUCTION)],
    )


def read_short_sale(message: Message) -> ShortSale | None:
    if message.text(tag.SIDE) != SHORT:
        return None
    restrictions = message.text(tag.ORDER_RESTRICTIONS).split(" ")
    return ShortSale(message.text(tag.ORDER_CAPACITY) == "A", "5" in restrictions, "6" in restrictions)


def write_terms(
    side: Side, price: int, duration: Duration, terms: Terms, last_day: date | None
) -> list[object]:
    """The fields of a report that describe the order as its owner stated it."""
    kind, words = _CODES[terms.style]
    fields: list[object] = [tag.SIDE, side_code(side) if terms.short is None else SHORT, tag.ORD_TYPE, kind]
    fields += [tag.PRICE, price or None, tag.EXEC_INST, words, tag.MAX_FLOOR, terms.show or None]
    fields += [tag.TIME_IN_FORCE, "7" if terms.style is Style.AT_CLOSE else duration_code(duration)]
    fields += [tag.EXPIRE_TIME, terms.expires if terms.expires > 0 else None, tag.CROSS_ID, terms.cross_id]
    if last_day is not None:
        fields += [tag.EXPIRE_DATE, last_day.isoformat().replace("-", "")]
    if terms.offset:
        fields += [tag.PEG_OFFSET_VALUE, terms.offset, tag.PEG_OFFSET_TYPE, 2]
    if terms.short is not None:
        restrictions = ["5"] * terms.short.is_market_making + ["6"] * terms.short.hedges_warrants
        fields += [tag.ORDER_CAPACITY, "A" if terms.short.for_client else "P"]
        fields += [tag.ORDER_RESTRICTIONS, " ".join(restrictions)]
    return fields


def plain_terms(order: Order) -> bytes:
    """`write_terms` for a plain limit order, less its price and ready to send."""
    is_buy = order.side is Side.BUY
    if order.duration is Duration.DAY:
        return b"54=1\x0140=2\x0159=0\x01" if is_buy else b"54=2\x0140=2\x0159=0\x01"
    return f"54={side_code(order.side)}\x0140=2\x0159={duration_code(order.duration)}\x01".encode()


def side_code(side: Side) -> str:
    return "1" if side is Side.BUY else "2"


def duration_code(duration: Duration) -> str:
    if duration is Duration.DAY:
        return "0"
    if duration is Duration.IMMEDIATE:
        return "3"
    return "4" if duration is Duration.ALL_OR_NOTHING else "6"


def _read_expiry(message: Message) -> int:
    """-1 for a time that no report could repeat."""
    time = message.time(tag.EXPIRE_TIME) or 0
    return time if 0 < time <= _LAST_TIME else -1


def _read_style(message: Message) -> Style | Refusal:
    unsupported = message.first_of(_UNSUPPORTED)
    if unsupported:
        return Refusal("unsupported", f"an order cannot have tag {unsupported}", "5.029")
    if message.text(tag.DEFAULT_PROTECTION) not in ("", "Y", "N"):
        return Refusal("unsupported", f"tag {tag.DEFAULT_PROTECTION} may be Y or N", "5.029 II")
    words = frozenset(message.text(tag.EXEC_INST).split()) - _HARMLESS
    style = _STYLES.get((message.text(tag.ORD_TYPE), words))
    if style is None:
        sentence = "OrdType(40) may be 1, 2 or K; or P with ExecInst(18) M, W, R, 'R 6' or P"
        return Refusal("unsupported", sentence, "5.029")
    is_at_close, is_protected = (
        message.text(tag.TIME_IN_FORCE) == "7",
        message.text(tag.DEFAULT_PROTECTION) == "Y",
    )
    if is_at_close and (style is not Style.MARKET or is_protected):
        return Refusal(
            "combination", "an at-close order (59=7) has 40=1, and takes the closing price", "5.029 VI"
        )
    if is_protected and style is not Style.MARKET:
        return Refusal("combination", "only a market order (40=1) has a protection price", "5.029 II")
    if is_at_close:
        return Style.AT_CLOSE
    if style is Style.MARKET and (is_protected or message.text(tag.PRICE)):
        return Style.PROTECTED
    # What rests of a market-to-limit order is a limit order, whichever of the two a replace calls it.
    return Style.LIMIT if style is Style.MARKET_TO_LIMIT and message.kind == "G" else style


def _check_price(message: Message, style: Style) -> Refusal | None:
    has_price = bool(message.text(tag.PRICE))
    if style in _PRICED and not has_price and message.text(tag.ORD_TYPE) != "K":
        return Refusal("missing-field", f"a {style.value} order needs Price(44)", "5.029")
    if style in _UNPRICED and has_price:
        return Refusal("combination", f"a {style.value} order is entered with no Price(44)", "5.029")
    return None


def _check_numbers(message: Message, style: Style, show: int | None, offset: int | None) -> Refusal | None:
    if show is not None and (show % PESO or not 0 < show <= MAX_QUANTITY * PESO):
        return Refusal("iceberg", "MaxFloor(111) must be a whole number above zero", "5.029.01 II")
    if style is Style.BEST_OPPOSITE and (
        offset is None or offset % PESO or message.integer(tag.PEG_OFFSET_TYPE) != 2
    ):
        return Refusal("offset", "18=P needs 836=2 and a whole number of ticks in 211", "5.029 VIII")
    if style is not Style.BEST_OPPOSITE and offset:
        return Refusal("combination", "only a passive opposite order (18=P) has an offset", "5.029 VIII")
    return None


def _check_prevention(message: Message) -> Refusal | None:
    mode, name = (
        message.text(tag.SELF_MATCH_PREVENTION_INSTRUCTION),
        message.text(tag.SELF_MATCH_PREVENTION_ID),
    )
    if mode not in _PREVENTIONS or (mode and not name) or len(name) > 64:
        sentence = "self-trade prevention takes an id of up to 64 characters in 2362, and 1, 2 or 3 in 2964"
        return Refusal("self-trade", sentence, "5.041.01")
    return None
