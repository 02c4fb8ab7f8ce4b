"""A member's claim, or its answer to another's, as a TradeCaptureReport (AE) (5.086, 5.087)."""

from typing import Final

from remate.engine.after.files import Claim
from remate.engine.refusal import Refusal
from remate.gateway.caller import Caller
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.orders.intake import check_length
from remate.gateway.stored.records import ClaimStep
from remate.gateway.visit import Visit

_LONGEST_CAUSE: Final = 500

# By TradeReportType(856).
_STEPS: Final = {"0": "agreement", "2": "confirm", "3": "decline", "6": "error"}


def answer_claim(visit: Visit, caller: Caller, report: Message) -> None:
    step = _read_step(caller, report)
    outcome = step if isinstance(step, Refusal) else visit.venue.submit(step)
    text = f"{outcome.progress}: claim {outcome.number}" if isinstance(outcome, Claim) else str(outcome)
    fields: list[object] = [tag.TRADE_REPORT_ID, report.text(tag.TRADE_REPORT_ID), tag.EXEC_TYPE, "I"]
    fields += [tag.TRD_RPT_STATUS, int(isinstance(outcome, Refusal))]
    fields += [tag.SECONDARY_EXEC_ID, report.text(tag.SECONDARY_EXEC_ID)]
    caller.link.send("AR", [*fields, tag.SYMBOL, report.text(tag.SYMBOL) or "[N/A]", tag.TEXT, text])


def _read_step(caller: Caller, report: Message) -> ClaimStep | Refusal:
    step, cause = _STEPS.get(report.text(tag.TRADE_REPORT_TYPE)), report.text(tag.TEXT)
    trade, order = report.integer(tag.SECONDARY_EXEC_ID) or 0, report.integer(tag.ORDER_ID) or 0
    if step is None or report.text(tag.TRADE_REPORT_TRANS_TYPE) != "1":
        sentence = "it needs 487=1, and 856=0 to ask, 2 to confirm, 3 to decline or 6 to claim an error"
        return Refusal("unsupported", sentence, "5.085.01")
    article = "5.087" if step == "error" else "5.086"
    if trade <= 0 and (order <= 0 or report.text(tag.SECONDARY_EXEC_ID)):
        return Refusal("missing-field", "name a trade in 527, or all the trades of an order in 37", article)
    if step in ("agreement", "error") and not 0 < len(cause) <= _LONGEST_CAUSE:
        sentence = f"give the cause in Text(58), in up to {_LONGEST_CAUSE} characters"
        return Refusal("missing-field", sentence, article)
    report_id = report.text(tag.TRADE_REPORT_ID)
    request = ClaimStep(
        caller.link.comp_id, caller.name, report_id, step, trade, order, cause[:_LONGEST_CAUSE]
    )
    return check_length(report_id) or request
