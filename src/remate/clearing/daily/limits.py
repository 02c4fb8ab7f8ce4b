"""The check before a trade: who may trade, and position limits with their hedge exemptions (MexDer V)."""

from collections import Counter
from collections.abc import Mapping

from remate.clearing.accounts import accounts_of_client, placement, refuse_account
from remate.clearing.daily.positions import refuse_series
from remate.clearing.facts import EXCHANGE
from remate.clearing.house import House, unknown
from remate.clearing.state import State
from remate.engine.refusal import Refusal


def check_order(
    state: State, firm: str, key: str, symbol: str, buying: bool, contracts: int, resting: Mapping[str, int]
) -> Refusal | None:
    if state.run and state.run.kind == "end-of-day":
        return Refusal("phase", "the day is being settled; try again in a few seconds", "MexDer IV.3")
    if (
        refusal := refuse_series(state, symbol)
        or refuse_account(state, key)
        or refuse_barred(state, firm, key)
    ):
        return refusal
    client = state.accounts[key].client if key in state.accounts else key
    underlying = state.series[symbol].underlying
    if not (limit := _limit(state, client, underlying)):
        return None
    held = _held(state, client, underlying, buying)
    held.update({name: count for name, count in resting.items() if _is_on(state, name, underlying)})
    before = (+held).total()
    held[symbol] += contracts
    if (after := (+held).total()) <= max(limit, before):
        return None
    side = "long" if buying else "short"
    why = f"{client} would be {side} {after} contracts on {underlying}, and its limit is {limit}"
    return Refusal("position-limit", why, "MexDer V.1")


def set_hedge(house: House, client: str, underlying: str, contracts: int, proven: bool) -> Refusal | None:
    state = house.state
    client = state.accounts[client].client if client in state.accounts else client
    if not state.clients.get(client) and refuse_account(state, client):
        return unknown("client", client, "MexDer V.2")
    if all(series.underlying != underlying for series in state.series.values()):
        return unknown("underlying", underlying, "MexDer V.2")
    if contracts < 0:
        return Refusal("hedge", "the exemption must be 0 contracts or more", "MexDer V.2")
    house.clear_timers("hedge", client, underlying)
    if not contracts:
        end_hedge(house, client, underlying)
        return None
    state.hedges.setdefault(client, {})[underlying] = contracts
    if not proven:
        house.set_timer(house.end_of_business_day(state.rules.hedge_proof_days), "hedge", client, underlying)
    return None


def end_hedge(house: House, client: str, underlying: str) -> None:
    state = house.state
    state.hedges.get(client, {}).pop(underlying, None)
    if not state.hedges.get(client):
        state.hedges.pop(client, None)
    limit = _limit(state, client, underlying)
    sides = ((+_held(state, client, underlying, buying)).total() for buying in (True, False))
    over = sum(max(0, side - limit) for side in sides) if limit else 0
    text = f"{client} has no hedge exemption on {underlying}, and must close {over} contracts"
    members = (account.member for account in accounts_of_client(state, client))
    house.notify("hedge", "MexDer V.2", client, text, EXCHANGE, *members)


def refuse_barred(state: State, firm: str, key: str) -> Refusal | None:
    account = state.accounts.get(key)
    member = account.member if account else placement(state, key, None)[0]
    if account and account.firm != firm:
        why, article = f"{key} is now administered by {account.firm}", "903 II"
    elif state.liquidated:
        why, article = "the clearing house is in liquidation", "909 IV"
    elif state.firms[firm].barred:
        why, article = f"{firm} is in default", "903 I"
    elif state.members[member].barred:
        why, article = f"the clearing member {member} is under intervention", "925"
    elif account and any(other.barred for other in accounts_of_client(state, account.client)):
        why, article = f"{account.client} is in default", "901"
    else:
        return None
    return Refusal("barred", why, f"Asigna {article}")


def _limit(state: State, client: str, underlying: str) -> int:
    special = next((u.position_limit for u in state.rules.underlyings if u.symbol == underlying), None)
    limit = state.rules.position_limit if special is None else special
    return limit and limit + state.hedges.get(client, {}).get(underlying, 0)


def _is_on(state: State, symbol: str, underlying: str) -> bool:
    return symbol in state.series and state.series[symbol].underlying == underlying


def _held(state: State, client: str, underlying: str, buying: bool) -> Counter[str]:
    """The client's contracts by series, positive on the given side."""
    held: Counter[str] = Counter()
    for account in accounts_of_client(state, client):
        for symbol, position in account.positions.items():
            if _is_on(state, symbol, underlying):
                held[symbol] += position.contracts if buying else -position.contracts
    return held
