"""A notice that warrants are exercised: PositionMaintenanceRequest (AL)."""

from remate.engine.after.files import Exercise
from remate.engine.prices import PESO
from remate.engine.refusal import Refusal
from remate.gateway.caller import Caller
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.orders.intake import check_length, check_quantity, unknown_symbol
from remate.gateway.posttrade.exercise_reports import report_accepted, report_refused
from remate.gateway.stored.records import ExerciseNotice
from remate.gateway.visit import Visit


def answer_exercise(visit: Visit, caller: Caller, request: Message) -> None:
    state, link = visit.venue.state, caller.link.comp_id
    request_id, account, symbol = [request.text(field) for field in (tag.POS_REQ_ID, tag.ACCOUNT, tag.SYMBOL)]
    shares = request.fixed(tag.LONG_QTY)
    outcome: object = check_length(request_id) or check_length(account) or check_quantity(shares or 0)
    if request.text(tag.POS_TRANS_TYPE) != "1" or request.text(tag.POS_MAINT_ACTION) not in ("", "1"):
        outcome = Refusal("unsupported", "only a new notice of exercise is taken: 709=1 and 712=1", "5.085")
    elif symbol not in state.market.instruments:
        outcome = unknown_symbol(symbol)
    quantity = 0 if outcome else (shares or 0) // PESO
    outcome = outcome or visit.venue.submit(
        ExerciseNotice(link, caller.name, request_id, account, symbol, quantity)
    )
    if isinstance(outcome, Exercise):
        report_accepted(state, outcome)
    else:
        refused = Exercise(0, link, caller.blotter.owner.member, request_id, account, symbol, quantity)
        report_refused(state, refused, str(outcome))
