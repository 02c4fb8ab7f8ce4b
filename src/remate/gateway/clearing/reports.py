"""PositionReport (AP) and CollateralReport (BA), and what members are sent unasked."""

from typing import Final

from remate.clearing.facts import Line, Statement
from remate.clearing.state import Account
from remate.engine.events import Announced
from remate.engine.prices import show_price
from remate.gateway.clearing.events import MemberNews
from remate.gateway.fix import tag
from remate.gateway.marketdata.status import news
from remate.gateway.session.link import Link
from remate.gateway.state import State

END_OF_DAY: Final = "RTH"  # FIX 4.4 has no EOD in SettlSessID(716)
_EXECUTING_FIRM: Final = 1
_CLEARING_FIRM: Final = 4
_ASSIGNED: Final = 3


def readers_of(state: State, account: Account) -> tuple[str, str]:
    """The exchange members that may see an account: its firm, and its clearing member's."""
    return account.firm, state.keeper.clearing.state.members[account.member].firm


def name_party(member: str) -> list[object]:
    return [tag.NO_PARTY_IDS, 1, *_party(member, _EXECUTING_FIRM)]


def send_news(state: State, event: MemberNews) -> None:
    """A drop copy gets it even if it is not logged on, so that no call is lost."""
    messages = news(Announced("", event.headline, event.lines), state.tape.now)
    for link in state.directory.listed_links():
        is_reached = link.role == "drop_copy" or (link.role == "trading" and link.outlet is not None)
        if link.settings.member == event.member and is_reached:
            for fields in messages:
                link.send("B", fields)


def send_statements(state: State, accounts: list[Account]) -> None:
    copies = state.directory.drop_copies
    for account in accounts if copies else []:
        statement = account.statement
        if statement is None or not (
            statement.lines or statement.opening or statement.cash or statement.securities
        ):
            continue
        for member in dict.fromkeys(readers_of(state, account)):
            for link in copies.get(member, []):
                if link.is_listed and link.role == "drop_copy":
                    head: list[object] = [
                        tag.UNSOLICITED,
                        "Y",
                        tag.TOTAL_NUM_POS_REPORTS,
                        len(statement.lines),
                    ]
                    for line in statement.lines:
                        send_position(state, link, account, line, True, head)
                    send_collateral(state, link, account, statement, True, [])


def send_position(
    state: State, link: Link, account: Account, line: Line, is_daily: bool, head: list[object]
) -> None:
    series, last = state.keeper.clearing.state.series.get(line.series), account.statement
    variation = sum([each.variation for each in last.lines if each.series == line.series]) if last else 0
    price, prior = (series.price, series.prior or series.price) if series else (line.price, line.price)
    fields: list[object] = [tag.POS_MAINT_RPT_ID, state.next_report_id(), *head, tag.POS_REQ_TYPE, 0]
    fields += [tag.POS_REQ_RESULT, 0, *_describe(state, link, account, is_daily), tag.SYMBOL, line.series]
    fields += [tag.SETTL_PRICE, show_price(price), tag.SETTL_PRICE_TYPE, 1]
    fields += [tag.PRIOR_SETTL_PRICE, show_price(prior)]
    fields += [tag.NO_POSITIONS, 1, tag.POS_TYPE, "FIN" if is_daily else "TOT"]
    fields += [tag.LONG_QTY, str(max(line.contracts, 0)), tag.SHORT_QTY, str(max(-line.contracts, 0))]
    link.send(
        "AP", [*fields, tag.NO_POS_AMT, 1, tag.POS_AMT_TYPE, "FMTM", tag.POS_AMT, show_price(variation)]
    )


def send_collateral(
    state: State, link: Link, account: Account, statement: Statement, is_daily: bool, head: list[object]
) -> None:
    cash = statement.cash + statement.due
    worth = cash + statement.securities
    fields: list[object] = [tag.COLL_RPT_ID, state.next_report_id(), *head, tag.COLL_STATUS, _ASSIGNED]
    fields += _describe(state, link, account, is_daily)
    fields += [
        tag.MARGIN_EXCESS,
        show_price(worth - statement.margin),
        tag.TOTAL_NET_VALUE,
        show_price(worth),
    ]
    fields += [tag.CASH_OUTSTANDING, show_price(statement.call)]
    fields += [tag.START_CASH, show_price(statement.opening), tag.END_CASH, show_price(cash)]
    parts = {
        "margin": statement.margin,
        "securities": statement.securities,
        "variation": statement.variation,
        "transfers": statement.transfers,
    }
    text = " ".join([f"{name}={show_price(amount)}" for name, amount in parts.items()])
    link.send("BA", [*fields, tag.TEXT, text])


def _party(name: str, role: int) -> list[object]:
    return [tag.PARTY_ID, name, tag.PARTY_ID_SOURCE, "D", tag.PARTY_ROLE, role]


def _describe(state: State, link: Link, account: Account, is_daily: bool) -> list[object]:
    day = (account.statement.day if is_daily and account.statement else None) or state.market.day.today
    fields: list[object] = [tag.CLEARING_BUSINESS_DATE, f"{day:%Y%m%d}"]
    fields += [tag.SETTL_SESS_ID, END_OF_DAY if is_daily else "ITD", tag.NO_PARTY_IDS, 2]
    fields += _party(account.firm, _EXECUTING_FIRM) + _party(account.member, _CLEARING_FIRM)
    fields += [tag.ACCOUNT, account.key.removeprefix(f"{link.settings.member}/")]
    return [*fields, tag.ACCOUNT_TYPE, 1 if account.kind == "client" else 2, tag.CURRENCY, "MXN"]
