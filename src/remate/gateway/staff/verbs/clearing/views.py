"""The clearing house's subjects of `show`."""

from typing import Final

from msgspec.structs import asdict

from remate.clearing.accounts import whole_key
from remate.clearing.daily.collateral import credit_left
from remate.clearing.facts import Entry, Statement
from remate.clearing.ledger import COLLATERAL, EQUITY, HOUSE, PENALTIES, book, split
from remate.clearing.safety.record import Case
from remate.clearing.safety.sequences import SEQUENCES
from remate.clearing.state import Account
from remate.engine.prices import show_price
from remate.engine.times import show_time
from remate.gateway.staff.verb import MOST_ROWS, Answer, Values
from remate.gateway.state import State

_BALANCES: Final = ("cash", "due", "securities", "margin", "excess", "call")
_MOVEMENTS: Final = ("opening", "variation", "transfers")


def read_account(values: Values) -> str:
    return whole_key(values.text("account"))


def read_case(state: State, values: Values) -> Case:
    number = values.integer("case", 1, 10**15)
    case = state.keeper.clearing.state.cases.get(number)
    return case or values.refuse("unknown-case", f"there is no case {number}")


def members(state: State, values: Values) -> Answer:
    house, party = state.keeper.clearing.state, _party(state, values)
    firms = [firm for name, firm in house.firms.items() if party in ("", name, firm.member, firm.own_member)]
    return {
        "settled": house.day and house.day.isoformat(),
        "liquidated": house.liquidated,
        "house_equity": show_price(house.ledger.balance(book(EQUITY, HOUSE))),
        "penalties": show_price(house.ledger.balance(PENALTIES)),
        "clearing_members": [describe_member(state, name) for name in house.members if party in ("", name)],
        "firms": [describe_firm(state, firm.terms.id) for firm in firms],
        "commissioners": [
            {"commissioner": name, "eligible": may} for name, may in house.commissioners.items()
        ],
    }


def describe_member(state: State, name: str) -> Answer:
    clearing = state.keeper.clearing
    member, statement = clearing.state.members[name], clearing.member_statement(name)
    assert statement is not None
    terms = member.terms
    return {
        "member": name,
        "kind": terms.kind,
        "group": terms.group,
        "firm": member.firm,
        **{key: show_price(amount) for key, amount in asdict(statement).items() if key != "member"},
        "credit_left": show_price(credit_left(clearing.state, member)),
        "automatic_payments": terms.automatic_payments and not member.failing,
        "barred": member.barred,
        "case": member.case or None,
    }


def describe_firm(state: State, name: str) -> Answer:
    firm = state.keeper.clearing.state.firms[name]
    return {
        "firm": name,
        "clearing_member": firm.member,
        "own_clearing_member": firm.own_member,
        "accounts": firm.accounts,
        "barred": firm.barred,
    }


def accounts(state: State, values: Values) -> Answer:
    chosen = _choose(state, values)
    if not values.has("account"):
        return {"total": len(chosen), "accounts": [describe_account(state, a) for a in chosen[:MOST_ROWS]]}
    account, house = chosen[0], state.keeper.clearing.state
    last = account.statement
    return describe_account(state, account) | {
        "positions": _positions(account, ""),
        "shares": dict(house.ledger.holding(book(COLLATERAL, account.key))),
        "hedges": dict(house.hedges.get(account.client, {})),
        "statement": last and {"day": str(last.day), **_amounts(last, _MOVEMENTS + _BALANCES)},
    }


def describe_account(state: State, account: Account) -> Answer:
    standing = state.keeper.clearing.standing(account.key)
    assert standing is not None
    return {
        "account": account.key,
        "firm": account.firm,
        "clearing_member": account.member,
        "kind": account.kind,
        "global_account": account.global_account,
        **_amounts(standing, _BALANCES),
        "barred": account.barred,
        "case": account.case or None,
    }


def positions(state: State, values: Values) -> Answer:
    symbol, held = values.symbol(), [account for account in _choose(state, values) if account.positions]
    rows = [row for account in held for row in _positions(account, symbol)]
    series = [
        {"symbol": name, "underlying": each.underlying, "size": each.size, "price": show_price(each.price)}
        | {"open_interest": each.open_interest, "delivery": _time(each.delivery_due), "in_cash": each.in_cash}
        for name, each in state.keeper.clearing.state.series.items()
        if name == symbol or (not symbol and each.open_interest)
    ]
    return {"total": len(rows), "series": series, "positions": rows[:MOST_ROWS]}


def calls(state: State, values: Values) -> Answer:
    house, party = state.keeper.clearing.state, _party(state, values)
    holders = {party, *state.keeper.clearing.accounts_of(party)} if party else None
    found = [
        (due, *split(name), call)
        for due, by_book in sorted(house.calls.items())
        for name, call in by_book.items()
        if holders is None or split(name)[1] in holders
    ]
    rows = [
        {"holder": holder, "pot": pot, "amount": show_price(call.amount)}
        | {"made": show_time(call.made), "due": show_time(due)}
        for due, pot, holder, call in found[:MOST_ROWS]
    ]
    return {"total": len(found), "calls": rows}


def cases(state: State, values: Values) -> Answer:
    if values.has("case"):
        return describe_in_full(state, read_case(state, values))
    party, everyone = _party(state, values), state.keeper.clearing.state.cases.values()
    found = [case for case in everyone if party in ("", case.member, case.defaulter.partition("/")[0])]
    return {"total": len(found), "cases": [describe_case(case) for case in found[-MOST_ROWS:]]}


def describe_case(case: Case) -> Answer:
    return {
        "case": case.number,
        "defaulter": case.defaulter,
        "clearing_member": case.member,
        "sequence": case.sequence,
        "stage": case.stage,
        "waiting": case.waiting,
        "missed": show_price(case.amount),
        "shortfall": show_price(case.shortfall),
        "opened": show_time(case.opened),
    }


def describe_in_full(state: State, case: Case) -> Answer:
    """The record of 925, with what each step of the sequence has paid."""
    limits = {(order.account, order.symbol): order.price for order in state.keeper.close_outs.orders()}
    return describe_case(case) | {
        "cause": case.cause,
        "article": case.article,
        "reported": _time(case.reported),
        "declared": _time(case.declared),
        "declared_by": case.declared_by,
        "commissioner": case.commissioner,
        "documents": list(case.documents),
        "intervened": [*case.intervened, *case.firms],
        "ratified": case.ratified,
        "waits_under": case.waits_under if case.waiting else None,
        "repeats": case.repeats,
        "deferred_until": _time(case.deferred_until),
        "ended": _time(case.ended),
        "close_outs": [
            {
                "account": key,
                "symbol": symbol,
                "side": "buy" if count > 0 else "sell",
                "contracts": abs(count),
            }
            | {"limit": show_price(limits[key, symbol]) if (key, symbol) in limits else None}
            for key, orders in list(case.orders.items())[:MOST_ROWS]
            for symbol, count in orders.items()
        ],
        "waterfall": _waterfall(case),
        "record": [_entry(entry) for entry in case.entries[-MOST_ROWS:]],
    }


def _waterfall(case: Case) -> list[Answer]:
    paid: dict[tuple[str, str], int] = {}
    for entry in case.entries:
        if entry.kind == "paid":
            paid[entry.article, entry.what] = paid.get((entry.article, entry.what), 0) + entry.amount
    return [
        {"article": step.article, "what": step.what}
        | {"reached": index in case.reached or (step.article, step.what) in paid}
        | {"paid": show_price(paid.get((step.article, step.what), 0))}
        for index, step in enumerate(SEQUENCES[case.sequence])
        if step.pays
    ]


def _entry(entry: Entry) -> Answer:
    amounts = {"amount": show_price(entry.amount), "left": show_price(entry.left)}
    return asdict(entry) | {"time": show_time(entry.time)} | amounts


def _positions(account: Account, symbol: str) -> list[Answer]:
    return [
        {"account": account.key, "symbol": name, "contracts": position.contracts}
        for name, position in account.positions.items()
        if position.contracts and symbol in ("", name)
    ]


def _amounts(statement: Statement, keys: tuple[str, ...]) -> Answer:
    return {key: show_price(getattr(statement, key)) for key in keys}


def _time(moment: int | None) -> str | None:
    return None if moment is None else show_time(moment)


def _party(state: State, values: Values) -> str:
    """An exchange member or a clearing member; empty if it is left out."""
    name, house = values.text("member"), state.keeper.clearing.state
    return name if name in house.members or name in house.firms else values.member()


def _choose(state: State, values: Values) -> list[Account]:
    everyone, party = state.keeper.clearing.state.accounts, _party(state, values)
    if not values.has("account"):
        return [account for account in everyone.values() if party in ("", account.firm, account.member)]
    key = read_account(values)
    return [everyone.get(key) or values.refuse("unknown-account", f"there is no account {key}")]
