"""Requests that are answered at once: order status (H), mass status (AF) and mass cancel (q)."""

from typing import Final

from remate.engine.refusal import Refusal
from remate.gateway.caller import Caller
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.orders.codes import SIDES
from remate.gateway.orders.desk import UNKNOWN_ORDER, Sweep, select
from remate.gateway.orders.intake import check_id, is_repeat, spend_id, unknown_symbol
from remate.gateway.session.rejects import reject_business
from remate.gateway.stored.records import CancelMany
from remate.gateway.venue import Venue
from remate.gateway.visit import Visit

_ONE_SYMBOL: Final = "1"
_ALL: Final = "7"


def answer_order_status(visit: Visit, caller: Caller, request: Message) -> None:
    reporter = visit.venue.reporter
    order = caller.blotter.find(request.text(tag.CL_ORD_ID))
    extra: list[object] = [tag.ORD_STATUS_REQ_ID, request.text(tag.ORD_STATUS_REQ_ID)]
    if order is None:
        reporter.report_no_order(caller.link, request, UNKNOWN_ORDER, extra)
    else:
        reporter.report_status(caller.link, order, extra)


def answer_mass_status(visit: Visit, caller: Caller, request: Message) -> None:
    venue, scope = visit.venue, request.text(tag.MASS_STATUS_REQ_TYPE)
    refusal = _check_scope(venue, request, scope)
    if refusal is not None:
        reject_business(caller.link, request, 2 if refusal.code == "unknown-symbol" else 0, refusal)
        return
    is_wide = _is_for_whole_member(request)
    blotters = venue.state.desk.blotters_of(caller.blotter.owner.member) if is_wide else [caller.blotter]
    orders = select(blotters, _symbol(request, scope), SIDES.get(request.text(tag.SIDE)))
    extra: list[object] = [tag.MASS_STATUS_REQ_ID, request.text(tag.MASS_STATUS_REQ_ID)]
    extra += [tag.TOT_NUM_REPORTS, len(orders), tag.LAST_RPT_REQUESTED]
    for order in orders:
        venue.reporter.report_status(caller.link, order, [*extra, "Y" if order is orders[-1] else "N"])
    if not orders:
        nothing = Refusal("unknown-order", "no open order fits the request", "5.032")
        venue.reporter.report_no_order(caller.link, request, nothing, [*extra, "Y"])


def cancel_many(visit: Visit, caller: Caller, request: Message) -> None:
    venue, client_id = visit.venue, request.text(tag.CL_ORD_ID)
    scope = request.text(tag.MASS_CANCEL_REQUEST_TYPE)
    if is_repeat(caller, request, client_id):
        return
    refusal = check_id(caller, client_id) or _check_scope(venue, request, scope)
    outcome: list[object]
    if refusal is None:
        side, is_wide = SIDES.get(request.text(tag.SIDE)), _is_for_whole_member(request)
        command = CancelMany(
            caller.link.comp_id, caller.name, client_id, _symbol(request, scope), side, is_wide
        )
        sweep = venue.submit(command)
        assert isinstance(sweep, Sweep)
        outcome = [tag.MASS_CANCEL_RESPONSE, scope, tag.TOTAL_AFFECTED_ORDERS, sweep.cancelled]
        outcome += [tag.TEXT, _explain_kept(sweep)]
    else:
        spend_id(venue, caller, client_id, refusal)
        # The stock QuickFIX dictionary refuses 532=99, so "other" goes without a reason.
        reason = {"unknown-symbol": "1", "unsupported": "0"}.get(refusal.code)
        outcome = [
            tag.MASS_CANCEL_RESPONSE,
            "0",
            tag.MASS_CANCEL_REJECT_REASON,
            reason,
            tag.TEXT,
            str(refusal),
        ]
    fields: list[object] = [tag.CL_ORD_ID, client_id, tag.ORDER_ID, f"M{venue.state.next_report_id()}"]
    fields += [tag.MASS_CANCEL_REQUEST_TYPE, scope, tag.SYMBOL, _symbol(request, scope)]
    fields += [tag.SIDE, request.text(tag.SIDE), tag.TRANSACT_TIME, venue.state.tape.now]
    caller.link.send("r", fields + outcome)


def _explain_kept(sweep: Sweep) -> str:
    if not sweep.kept:
        return ""
    order, why = sweep.kept[0]
    sentence = f"{len(sweep.kept)} left open, such as {order.client_id}: {why.sentence}"
    return str(Refusal(why.code, sentence, why.article))


def _symbol(request: Message, scope: str) -> str:
    return request.text(tag.SYMBOL) if scope == _ONE_SYMBOL else ""


def _is_for_whole_member(request: Message) -> bool:
    return request.text(tag.MASS_SCOPE) == "member"


def _check_scope(venue: Venue, request: Message, scope: str) -> Refusal | None:
    symbol, side = request.text(tag.SYMBOL), request.text(tag.SIDE)
    if scope not in (_ONE_SYMBOL, _ALL):
        return Refusal("unsupported", "the request type may be 1 for a symbol or 7 for all", "5.032")
    if scope == _ONE_SYMBOL and symbol not in venue.state.market.instruments:
        return unknown_symbol(symbol or "an empty Symbol(55)")
    if side and side not in SIDES:
        return Refusal("unsupported", "Side(54) may be 1, 2 or absent; 5 counts as 2", "5.032")
    if request.text(tag.MASS_SCOPE) not in ("", "link", "member"):
        return Refusal("unsupported", f"tag {tag.MASS_SCOPE} may be link or member", "5.032")
    return None
