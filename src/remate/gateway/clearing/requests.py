"""RequestForPositions (AN) and CollateralInquiry (BB). A member sees the accounts that it runs or clears."""

from typing import Final

from remate.clearing.facts import Statement
from remate.clearing.state import Account
from remate.engine.refusal import Refusal
from remate.gateway.caller import Caller
from remate.gateway.clearing.reports import END_OF_DAY, name_party, readers_of, send_collateral, send_position
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.orders.intake import LONGEST_ID, check_length, unknown_symbol
from remate.gateway.state import State
from remate.gateway.visit import Visit

MOST_ACCOUNTS: Final = 2000
_ARTICLE: Final = "MexDer IV.3"
# PosReqResult(728) and CollInquiryResult(946), by the refusal's code.
_POSITION_RESULTS: Final = {"unknown-symbol": 1, "not-yours": 3, "unsupported": 4}
_COLLATERAL_RESULTS: Final = {"not-yours": 9}


def answer_positions(visit: Visit, caller: Caller, request: Message) -> None:
    state, member, symbol = visit.venue.state, caller.blotter.owner.member, request.text(tag.SYMBOL)
    is_daily = _asks_for_statement(request)
    found = _find(state, member, request, is_daily)
    if request.text(tag.POS_REQ_TYPE) not in ("", "0"):
        found = Refusal("unsupported", "PosReqType(724) must be 0, for positions", _ARTICLE)
    elif symbol and symbol not in state.market.instruments:
        found = unknown_symbol(symbol)
    rows = [
        (account, line)
        for account, statement in ([] if isinstance(found, Refusal) else found)
        for line in statement.lines
        if symbol in ("", line.series) and (line.contracts or is_daily)
    ]
    head: list[object] = [tag.POS_REQ_ID, request.text(tag.POS_REQ_ID), tag.TOTAL_NUM_POS_REPORTS, len(rows)]
    ack: list[object] = [tag.POS_MAINT_RPT_ID, state.next_report_id(), *head]
    if isinstance(found, Refusal):
        ack += [tag.POS_REQ_RESULT, _POSITION_RESULTS.get(found.code, 1), tag.POS_REQ_STATUS, 2]
        ack += [tag.TEXT, str(found)]
    else:
        ack += [tag.POS_REQ_RESULT, 0 if rows else 2, tag.POS_REQ_STATUS, 0]
    ack += [*name_party(member), tag.ACCOUNT, request.text(tag.ACCOUNT) or member, tag.ACCOUNT_TYPE, 1]
    caller.link.send("AO", ack)
    for account, line in rows:
        send_position(state, caller.link, account, line, is_daily, head)


def answer_collateral(visit: Visit, caller: Caller, request: Message) -> None:
    state, is_daily = visit.venue.state, _asks_for_statement(request)
    found = _find(state, caller.blotter.owner.member, request, is_daily)
    head: list[object] = [tag.COLL_INQUIRY_ID, request.text(tag.COLL_INQUIRY_ID)]
    if isinstance(found, Refusal):
        head += [tag.COLL_INQUIRY_STATUS, 4, tag.COLL_INQUIRY_RESULT, _COLLATERAL_RESULTS.get(found.code, 8)]
        caller.link.send("BG", [*head, tag.TEXT, str(found)])
        return
    head += [tag.TOT_NUM_REPORTS, len(found)]
    caller.link.send("BG", [*head, tag.COLL_INQUIRY_STATUS, 0 if found else 2, tag.COLL_INQUIRY_RESULT, 0])
    for number, (account, statement) in enumerate(found, 1):
        last: list[object] = [tag.LAST_RPT_REQUESTED, "Y" if number == len(found) else "N"]
        send_collateral(state, caller.link, account, statement, is_daily, head + last)


def _asks_for_statement(request: Message) -> bool:
    return request.text(tag.SETTL_SESS_ID) in (END_OF_DAY, "EOD")


def _find(
    state: State, member: str, request: Message, is_daily: bool
) -> list[tuple[Account, Statement]] | Refusal:
    if request.text(tag.SUBSCRIPTION_REQUEST_TYPE) not in ("", "0"):
        return Refusal("unsupported", "there are no subscriptions; a drop copy gets each statement", _ARTICLE)
    accounts = _choose(state, member, request.text(tag.ACCOUNT))
    if isinstance(accounts, Refusal):
        return accounts
    standing = state.keeper.clearing.standing
    pairs = [(account, account.statement if is_daily else standing(account.key)) for account in accounts]
    return [(account, statement) for account, statement in pairs if statement is not None]


def _choose(state: State, member: str, name: str) -> list[Account] | Refusal:
    accounts = state.keeper.clearing.state.accounts
    if not name:
        own = [account for account in accounts.values() if member in readers_of(state, account)]
        too_many = f"{member} has more than {MOST_ACCOUNTS} accounts; name one in Account(1)"
        return Refusal("too-many", too_many, _ARTICLE) if len(own) > MOST_ACCOUNTS else own
    account = accounts.get(name if "/" in name else f"{member}/{name}")
    if account is not None and member in readers_of(state, account):
        return [account]
    # Whether another member's account exists is not given away.
    if account is not None or "/" in name:
        return Refusal("not-yours", f"{member} neither runs nor clears {name[: 2 * LONGEST_ID]}", _ARTICLE)
    return check_length(name) or []
