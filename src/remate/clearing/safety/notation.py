"""The shorthand in which the sequences are written."""

from collections.abc import Callable
from typing import Final

from remate.clearing.facts import AUTHORITIES, CREDIT_BUREAUS, EXCHANGE, MEMBERS
from remate.clearing.safety.record import Role, Wait
from remate.clearing.safety.steps import (
    closing,
    fund,
    global_account,
    intervention,
    last_resort,
    layers,
    porting,
)
from remate.clearing.safety.steps.play import Play, Step

# What each paying step takes, in the words of the record.
_SOURCES: Final[dict[Callable[[Play], Wait | None], str]] = {
    layers.account_excess: "excess margin",
    layers.account_margin: "initial margin",
    layers.account_gains: "gain on closing",
    layers.firm_capital: "the firm's capital",
    layers.excess_cash: "excess equity in cash",
    layers.excess_equity: "excess equity, securities included",
    layers.credit_line: "credit line (914)",
    closing.draw_credit_while_closing: "credit line (914)",
    layers.released_fund: "fund contribution released",
    layers.released_equity: "excess equity released",
    layers.liquid_equity: "liquid equity",
    layers.exchange_shares: "pledged shares in the exchange",
    layers.non_liquid_equity: "non-liquid equity",
    last_resort.house_equity: "the clearing house's liquid equity",
    last_resort.house_non_liquid: "the clearing house's non-liquid equity",
    global_account.share_loss: "share of the global account",
    fund.use_fund: "clearing fund",
    fund.rebuild_first: "fund rebuilt once",
    fund.rebuild_second: "fund rebuilt twice",
    fund.rebuild_if_approved: "fund rebuilt with the committee's approval",
    fund.call_extraordinary: "extraordinary settlement",
}


def pay(article: str, action: Callable[[Play], Wait | None], who: Role = "member") -> Step:
    return Step(article, _SOURCES[action], action, who, pays=True, once=action is fund.use_fund)


def close(article: str, who: Role, always: bool = False) -> Step:
    return Step(article, "close the positions", closing.close, who, always)


def port(article: str, who: Role = "member") -> Step:
    return Step(article, "port the sound accounts", porting.port, who)


def intervene(article: str, who: Role = "member", always: bool = False) -> Step:
    return Step(article, "intervention", intervention.intervene, who, always)


def tell_market(article: str) -> Step:
    what = "the exchange, the authorities and the members are told"
    return Step(article, what, intervention.tell, always=True, once=True, to=(EXCHANGE, AUTHORITIES, MEMBERS))


def tell_bureaus(article: str) -> Step:
    return Step(article, "the credit bureaus are told", intervention.tell, once=True, to=(CREDIT_BUREAUS,))


def liquidate(article: str, who: Role, always: bool = False) -> tuple[Step, ...]:
    margin, gains = pay(article, layers.account_margin, who), pay(article, layers.account_gains, who)
    return close(article, who, always), margin, gains


def last_equity(liquid: str, shares: str, non_liquid: str, who: Role = "member") -> tuple[Step, ...]:
    return (
        pay(liquid, layers.liquid_equity, who),
        pay(shares, layers.exchange_shares, who),
        pay(non_liquid, layers.non_liquid_equity, who),
    )
