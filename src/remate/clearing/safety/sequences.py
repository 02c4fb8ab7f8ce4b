"""Every sequence of Asigna's chapter nine, step by step in the rules' order."""

from collections.abc import Callable
from typing import Final

from remate.clearing.facts import AUTHORITIES, CREDIT_BUREAUS, EXCHANGE, MEMBERS
from remate.clearing.safety import closing, fund, intervention, layers, porting
from remate.clearing.safety.play import Play, Step
from remate.clearing.state import Role, Wait

# What each paying step takes, in the words of the record.
_SOURCES: Final[dict[Callable[[Play], Wait | None], str]] = {
    layers.account_excess: "excess margin",
    layers.account_margin: "initial margin",
    layers.account_gains: "gain on closing",
    layers.firm_capital: "the firm's capital",
    layers.excess_cash: "excess equity in cash",
    layers.excess_equity: "excess equity, securities included",
    layers.credit_line: "credit line (914)",
    layers.released_fund: "fund contribution released",
    layers.released_equity: "excess equity released",
    layers.liquid_equity: "liquid equity",
    layers.exchange_shares: "pledged shares in the exchange",
    layers.non_liquid_equity: "non-liquid equity",
    layers.house_equity: "the clearing house's liquid equity",
    layers.house_non_liquid: "the clearing house's non-liquid equity",
    closing.share_in_global_account: "share of the global account",
    fund.use_fund: "clearing fund",
    fund.rebuild_first: "fund rebuilt once",
    fund.rebuild_second: "fund rebuilt twice",
    fund.rebuild_if_approved: "fund rebuilt with the committee's approval",
    fund.call_extraordinary: "extraordinary settlement",
}


def _pay(article: str, action: Callable[[Play], Wait | None], who: Role = "member") -> Step:
    return Step(article, _SOURCES[action], action, who, pays=True, once=action is fund.use_fund)


def _close(article: str, who: Role, always: bool = False) -> Step:
    return Step(article, "close the positions", closing.close, who, always)


def _port(article: str, who: Role = "member") -> Step:
    return Step(article, "port the sound accounts", porting.port, who)


def _intervene(article: str, who: Role = "member", always: bool = False) -> Step:
    return Step(article, "intervention", intervention.intervene, who, always)


def _tell_market(article: str) -> Step:
    what = "the exchange, the authorities and the members are told"
    return Step(article, what, intervention.tell, always=True, once=True, to=(EXCHANGE, AUTHORITIES, MEMBERS))


def _tell_bureaus(article: str) -> Step:
    return Step(article, "the credit bureaus are told", intervention.tell, once=True, to=(CREDIT_BUREAUS,))


def _liquidate(article: str, who: Role, always: bool = False) -> tuple[Step, ...]:
    margin, gains = _pay(article, layers.account_margin, who), _pay(article, layers.account_gains, who)
    return _close(article, who, always), margin, gains


def _last_equity(liquid: str, shares: str, non_liquid: str, who: Role = "member") -> tuple[Step, ...]:
    return (
        _pay(liquid, layers.liquid_equity, who),
        _pay(shares, layers.exchange_shares, who),
        _pay(non_liquid, layers.non_liquid_equity, who),
    )


def _global_client(article: str) -> tuple[Step, ...]:
    """Fractions I to III, which 901.01 and 901.02 share."""
    return (
        _tell_market(f"{article} I"),
        _close(f"{article} II", "client", always=True),
        _pay(f"{article} II", layers.account_excess, "client"),
        _pay(f"{article} II", layers.account_margin, "client"),
        _pay(f"{article} II", layers.account_gains, "client"),
        Step(f"{article} III", "close the client's other accounts", closing.close_elsewhere, "other"),
        _pay(f"{article} III", layers.account_margin, "other"),
        _pay(f"{article} III", layers.account_gains, "other"),
        Step(f"{article} III", "leave its other debts to their members", closing.leave_debts, "other", True),
    )


def _whole_member(article: str, who: Role = "member") -> tuple[Step, ...]:
    """The member covers the rest; if it cannot, it is intervened and all its equity is used."""
    return (
        _pay(article, layers.excess_equity, who),
        _intervene(article, who),
        _port(article, who),
        *_liquidate(article, who),
        _pay(article, layers.released_fund, who),
        *_last_equity(article, article, article, who),
    )


def _fund(article: str) -> tuple[Step, ...]:
    return (
        _pay(f"{article} I", fund.use_fund),
        _pay(f"{article} II", fund.rebuild_first),
        _pay(f"{article} III", fund.rebuild_second),
        _pay(f"{article} IV", fund.rebuild_if_approved),
    )


def _last_resort(article: str) -> tuple[Step, ...]:
    return (
        _intervene(f"{article} I", "failed"),
        _port(f"{article} I", "failed"),
        *_liquidate(f"{article} I", "failed"),
        _pay(f"{article} II", layers.liquid_equity, "failed"),
        _pay(f"{article} III", layers.exchange_shares, "failed"),
        _pay(f"{article} III", layers.non_liquid_equity, "failed"),
        _pay(f"{article} IV", layers.house_equity),
        _pay(f"{article} V", layers.house_non_liquid),
    )


_FIRMS_GLOBAL_ACCOUNT: Final = (
    *_global_client("901.01"),
    _tell_bureaus("901.01 IV"),
    _pay("901.01 IV", layers.firm_capital),
    Step("901.01 IV", "intervention", intervention.intervene_firm, once=True),
    _pay("901.01 IV", layers.account_excess, "firm"),
    *_liquidate("901.01 IV", "firm"),
    Step("901.01 IV", "move the firm's other clients", porting.take_over_clients, once=True),
    _pay("901.01 V", closing.share_in_global_account),
    *_whole_member("901.01 VI"),
    *_whole_member("901.01 VII", "sister"),
    _pay("901.01 VIII", fund.use_fund),
    _pay("901.01 IX", fund.call_extraordinary),
)

_MEMBERS_GLOBAL_ACCOUNT: Final = (
    *_global_client("901.02"),
    _tell_bureaus("901.02 IV"),
    *_whole_member("901.02 IV"),
    *_whole_member("901.02 V", "sister"),
    _pay("901.02 VI", closing.share_in_global_account),
    _pay("901.02 VII", fund.use_fund),
    _pay("901.02 VIII", fund.call_extraordinary),
)

_CLIENT: Final = (
    _pay("902 I.1", layers.account_excess, "client"),
    Step("902 I.2", "the client is asked to pay", intervention.tell, once=True),
    _tell_market("902 I.3"),
    _tell_bureaus("902 I.4"),
    _pay("902 I.4", layers.excess_equity),
    _pay("902 I.5", layers.credit_line),
    _close("902 II", "client", always=True),
    _pay("902 II.1", layers.account_margin, "client"),
    _pay("902 II.2", layers.account_gains, "client"),
    _pay("902 II.3", layers.released_fund),
    _pay("902 II.4", layers.released_equity),
    _pay("902 II.5", layers.credit_line),
    Step("904", "the clearing member has failed to pay", intervention.pass_to_member),
)

_FIRM: Final = (
    Step("903 I", "the firm is suspended", intervention.suspend_firm, always=True, once=True),
    Step("903 II", "the member takes over its clients", porting.take_over_clients, always=True, once=True),
)

_THIRD_PARTY_MEMBER: Final = (
    _intervene("904", always=True),
    _close("906 I", "member", always=True),
    _pay("906 I", layers.account_margin),
    _pay("906 II", layers.account_gains),
    _tell_bureaus("906 III"),
    _pay("906 III", layers.excess_equity),
    _port("906 III"),
    _pay("906 IV", layers.released_fund),
    _pay("906 V", layers.released_equity),
    _pay("906 VI", layers.excess_cash),
    _pay("906 VII", layers.excess_equity),
    *_last_equity("906 VIII", "906 IX", "906 X"),
    _pay("907 I", layers.excess_cash, "sister"),
    _pay("907 II", layers.excess_equity, "sister"),
    _intervene("907 III", "sister"),
    _port("907 III", "sister"),
    _close("907 IV", "sister"),
    _pay("907 IV", layers.account_gains, "sister"),
    _pay("907 V", layers.account_margin, "sister"),
    _pay("907 VI", layers.released_fund, "sister"),
    _pay("907 VII", layers.released_equity, "sister"),
    *_last_equity("907 VIII", "907 IX", "907 X", "sister"),
    *_fund("908"),
)

_OWN_ACCOUNT_MEMBER: Final = (
    _intervene("904", always=True),
    _tell_market("910"),
    _pay("910 I", layers.excess_cash),
    _pay("910 II", layers.excess_equity),
    Step("910 III", "port the sound group accounts", porting.port_group_accounts, always=True),
    Step("910 IV", "close the firms' accounts", porting.close_firm_accounts, always=True),
    _close("910 IV", "member", always=True),
    _pay("910 IV", layers.account_margin),
    _pay("910 V", layers.account_gains),
    _pay("910 VI", layers.released_fund),
    _pay("910 VII", layers.released_equity),
    *_last_equity("910 VIII", "910 IX", "910 X"),
    _intervene("911 I", "sister"),
    _port("911 I", "sister"),
    *_liquidate("911 I", "sister"),
    _pay("911 II", layers.excess_cash, "sister"),
    _pay("911 III", layers.excess_equity, "sister"),
    _pay("911 IV", layers.released_fund, "sister"),
    _pay("911 V", layers.released_equity, "sister"),
    *_last_equity("911 VI", "911 VII", "911 VIII", "sister"),
    *_fund("912"),
)

# However early the debt is covered, nothing is left open with a party that may not trade.
_WIND_UP: Final = (
    Step("916", "port the sound accounts", porting.port_the_rest, always=True),
    Step("921", "close the positions", closing.close_the_rest, always=True),
    Step("920", "repay those who paid", layers.repay, always=True),
)

SEQUENCES: Final[dict[str, tuple[Step, ...]]] = {
    "901.01": (*_FIRMS_GLOBAL_ACCOUNT, *_last_resort("909"), *_WIND_UP),
    "901.02": (*_MEMBERS_GLOBAL_ACCOUNT, *_last_resort("909"), *_WIND_UP),
    "902": (*_CLIENT, *_WIND_UP),
    "903": (*_FIRM, *_CLIENT, *_WIND_UP),
    "906": (*_THIRD_PARTY_MEMBER, *_last_resort("909"), *_WIND_UP),
    "910": (*_OWN_ACCOUNT_MEMBER, *_last_resort("913"), *_WIND_UP),
}
