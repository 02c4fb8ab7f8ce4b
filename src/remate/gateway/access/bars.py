"""What staff have put in the way of an operator, a member or a link (5.027, 5.074 I and II)."""

from typing import Final

from remate.engine.refusal import Refusal
from remate.gateway.access.operator import Operator
from remate.gateway.directory import Directory, Party
from remate.gateway.session.link import Link

NOT_ENABLED: Final = Refusal(
    "contingency", "this port is only for operators that the exchange's staff have enabled on it", "5.023.03"
)
_REMOVED: Final = Refusal("removed", "the exchange has removed this operator or link", "5.074 I")


def find_bar(directory: Directory, party: Party) -> Refusal | None:
    if party in directory.denied:
        return Refusal("denied", f"the exchange has denied access to this {party[0]}", "5.074 I")
    if party in directory.locked:
        sentence = f"this {party[0]} is locked until the exchange's staff unlock it"
        return Refusal("locked", sentence, "5.074 II")
    return None


def check_operator(directory: Directory, operator: Operator) -> Refusal | None:
    if directory.operators.get(operator.name) is not operator:
        return _REMOVED
    member = operator.settings.member or ""
    return find_bar(directory, ("member", member)) or find_bar(directory, ("operator", operator.name))


def check_link(directory: Directory, link: Link) -> Refusal | None:
    return find_bar(directory, ("link", link.comp_id)) if link.is_listed else _REMOVED


def check_entry(directory: Directory, link: Link, operator: Operator, is_contingency: bool) -> Refusal | None:
    if is_contingency and not operator.has_contingency:
        return NOT_ENABLED
    return check_operator(directory, operator) or check_link(directory, link)


def log_out_barred(directory: Directory, spared: Operator | None = None) -> None:
    """Call after a command, never within one: a logout journals a command of its own.

    A lock for wrong passwords ends no session, or any stranger could end one by guessing.
    """
    for caller in list(directory.callers.values()):
        why = caller.dismissal or check_entry(directory, caller.link, caller.operator, caller.is_contingency)
        if why is not None and caller.operator is not spared:
            caller.session.log_out(why)
