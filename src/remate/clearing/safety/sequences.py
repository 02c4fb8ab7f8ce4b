"""Every sequence of Asigna's chapter nine, step by step in the rules' order.

A saved case knows its steps by their place, so a step that moves needs a new format of the snapshot.
"""

from typing import Final

from remate.clearing.safety.notation import (
    close,
    intervene,
    last_equity,
    liquidate,
    pay,
    port,
    tell_bureaus,
    tell_market,
)
from remate.clearing.safety.record import Role
from remate.clearing.safety.steps import (
    closing,
    fund,
    global_account,
    intervention,
    last_resort,
    layers,
    porting,
    repayment,
)
from remate.clearing.safety.steps.play import Step


def _global_client(article: str) -> tuple[Step, ...]:
    """Fractions I to III, which 901.01 and 901.02 share."""
    return (
        tell_market(f"{article} I"),
        close(f"{article} II", "client", always=True),
        pay(f"{article} II", layers.account_excess, "client"),
        pay(f"{article} II", layers.account_margin, "client"),
        pay(f"{article} II", layers.account_gains, "client"),
        Step(f"{article} III", "close the client's other accounts", closing.close_elsewhere, "other"),
        pay(f"{article} III", layers.account_margin, "other"),
        pay(f"{article} III", layers.account_gains, "other"),
        Step(f"{article} III", "leave its other debts to their members", closing.leave_debts, "other", True),
    )


def _whole_member(article: str, who: Role = "member") -> tuple[Step, ...]:
    """The member covers the rest; if it cannot, it is intervened and all its equity is used."""
    return (
        pay(article, layers.excess_equity, who),
        intervene(article, who),
        port(article, who),
        *liquidate(article, who),
        pay(article, layers.released_fund, who),
        *last_equity(article, article, article, who),
    )


def _fund(article: str) -> tuple[Step, ...]:
    return (
        pay(f"{article} I", fund.use_fund),
        pay(f"{article} II", fund.rebuild_first),
        pay(f"{article} III", fund.rebuild_second),
        pay(f"{article} IV", fund.rebuild_if_approved),
    )


def _defaulters_and_house(article: str) -> tuple[Step, ...]:
    return (
        Step(f"{article} I", "intervention", last_resort.take_in_defaulters, "failed", once=True),
        port(f"{article} I", "failed"),
        *liquidate(f"{article} I", "failed"),
        pay(f"{article} II", layers.liquid_equity, "failed"),
        pay(f"{article} III", layers.exchange_shares, "failed"),
        pay(f"{article} III", layers.non_liquid_equity, "failed"),
        Step(f"{article} IV", "intervention", last_resort.repeat, "failed"),
        pay(f"{article} IV", last_resort.house_equity),
        pay(f"{article} V", last_resort.house_non_liquid),
    )


_FIRMS_GLOBAL_ACCOUNT: Final = (
    *_global_client("901.01"),
    tell_bureaus("901.01 IV"),
    pay("901.01 IV", layers.firm_capital),
    Step("901.01 IV", "intervention", intervention.intervene_firm, once=True),
    pay("901.01 IV", layers.account_excess, "firm"),
    *liquidate("901.01 IV", "firm"),
    Step("901.01 IV", "move the firm's other clients", porting.move_clients, once=True),
    pay("901.01 V", global_account.share_loss),
    *_whole_member("901.01 VI"),
    *_whole_member("901.01 VII", "sister"),
    pay("901.01 VIII", fund.use_fund),
    pay("901.01 IX", fund.call_extraordinary),
)

_MEMBERS_GLOBAL_ACCOUNT: Final = (
    *_global_client("901.02"),
    tell_bureaus("901.02 IV"),
    *_whole_member("901.02 IV"),
    *_whole_member("901.02 V", "sister"),
    pay("901.02 VI", global_account.share_loss),
    pay("901.02 VII", fund.use_fund),
    pay("901.02 VIII", fund.call_extraordinary),
)

_CLIENT: Final = (
    pay("902 I.1", layers.account_excess, "client"),
    Step("902 I.2", "the client is asked to pay", intervention.ask_client, once=True),
    tell_market("902 I.3"),
    tell_bureaus("902 I.4"),
    pay("902 I.4", layers.excess_equity),
    pay("902 I.5", closing.draw_credit_while_closing, "client"),
    Step("902 II", "close the positions needed", closing.close_as_needed, "client", always=True),
    pay("902 II.1", layers.account_margin, "client"),
    pay("902 II.2", layers.account_gains, "client"),
    pay("902 II.3", layers.released_fund),
    pay("902 II.4", layers.released_equity),
    pay("902 II.5", layers.credit_line),
    Step("904", "the clearing member has failed to pay", intervention.pass_to_member),
)

_FIRM: Final = (
    Step("903 I", "the firm is suspended", intervention.suspend_firm, always=True, once=True),
    Step("903 II", "the member takes over its clients", porting.take_over_clients, always=True, once=True),
)

_THIRD_PARTY_MEMBER: Final = (
    intervene("904", always=True),
    # "Simultáneamente": the margin is used at once, without waiting for the fills.
    pay("906 I", layers.account_margin),
    close("906 I", "member", always=True),
    pay("906 II", layers.account_gains),
    tell_bureaus("906 III"),
    pay("906 III", layers.excess_equity),
    port("906 III"),
    pay("906 IV", layers.released_fund),
    pay("906 V", layers.released_equity),
    pay("906 VI", layers.excess_cash),
    pay("906 VII", layers.excess_equity),
    *last_equity("906 VIII", "906 IX", "906 X"),
    pay("907 I", layers.excess_cash, "sister"),
    pay("907 II", layers.excess_equity, "sister"),
    intervene("907 III", "sister"),
    port("907 III", "sister"),
    close("907 IV", "sister"),
    pay("907 IV", layers.account_gains, "sister"),
    pay("907 V", layers.account_margin, "sister"),
    pay("907 VI", layers.released_fund, "sister"),
    pay("907 VII", layers.released_equity, "sister"),
    *last_equity("907 VIII", "907 IX", "907 X", "sister"),
    *_fund("908"),
)

_OWN_ACCOUNT_MEMBER: Final = (
    intervene("904", always=True),
    tell_market("910"),
    pay("910 I", layers.excess_cash),
    pay("910 II", layers.excess_equity),
    Step("910 III", "port the sound group accounts", porting.port_group_accounts, always=True),
    Step("910 IV", "close the firms' accounts", porting.close_firm_accounts, always=True),
    close("910 IV", "member", always=True),
    pay("910 IV", layers.account_margin),
    pay("910 V", layers.account_gains),
    pay("910 VI", layers.released_fund),
    pay("910 VII", layers.released_equity),
    *last_equity("910 VIII", "910 IX", "910 X"),
    intervene("911 I", "sister"),
    port("911 I", "sister"),
    *liquidate("911 I", "sister"),
    pay("911 II", layers.excess_cash, "sister"),
    pay("911 III", layers.excess_equity, "sister"),
    pay("911 IV", layers.released_fund, "sister"),
    pay("911 V", layers.released_equity, "sister"),
    *last_equity("911 VI", "911 VII", "911 VIII", "sister"),
    *_fund("912"),
)

_PORT: Final = Step("916", "port the sound accounts", porting.port_the_rest, always=True)
_REPAY: Final = Step("920", "repay those who paid", repayment.repay, always=True)
# However early the debt is covered, no defaulted account stays open. Only 902 II closes less.
_WIND_UP: Final = (_PORT, Step("921", "close the positions", closing.close_the_rest, always=True), _REPAY)

SEQUENCES: Final[dict[str, tuple[Step, ...]]] = {
    "901.01": (*_FIRMS_GLOBAL_ACCOUNT, *_defaulters_and_house("909"), *_WIND_UP),
    "901.02": (*_MEMBERS_GLOBAL_ACCOUNT, *_defaulters_and_house("909"), *_WIND_UP),
    "902": (*_CLIENT, _PORT, _REPAY),
    "903": (*_FIRM, *_CLIENT, _PORT, _REPAY),
    "906": (*_THIRD_PARTY_MEMBER, *_defaulters_and_house("909"), *_WIND_UP),
    "910": (*_OWN_ACCOUNT_MEMBER, *_defaulters_and_house("913"), *_WIND_UP),
}
