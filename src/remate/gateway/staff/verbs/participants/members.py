"""What a member may do in the market, and how fast."""

from typing import Final

from msgspec.structs import replace

from remate.config.settings import MOST_MESSAGES_A_SECOND
from remate.gateway.staff.parties import LINK, MEMBER, describe_link, describe_member, read_link
from remate.gateway.staff.verb import YES_NO, Answer, Name, Values, Verb
from remate.gateway.staff.verbs.orders import orders_of
from remate.gateway.state import State

RATE_MEANING: Final = "messages a second; 0 for no limit"


def _suspend_member(state: State, values: Values) -> Answer:
    member = values.member()
    state.directory.suspended.add(member)
    orders = orders_of(state, member, "")
    state.desk.withdraw(orders, "member-suspended: the exchange has suspended this member (5.074 VII)")
    return describe_member(state.directory, member) | {"cancelled": len(orders)}


def _reinstate_member(state: State, values: Values) -> Answer:
    member = values.member()
    state.directory.suspended.discard(member)
    return describe_member(state.directory, member)


def _set_short_sales(state: State, values: Values) -> Answer:
    members, member = state.directory.members, values.member()
    members[member] = replace(members[member], short_sales=values.flag("enabled"))
    return describe_member(state.directory, member)


def _set_rate(state: State, values: Values) -> Answer:
    link = read_link(state.directory, values)
    rate = values.integer("rate", 0, MOST_MESSAGES_A_SECOND)
    link.configure(replace(link.settings, messages_per_second=rate))
    return describe_link(state.directory, link)


VERBS: Final[list[Verb]] = [
    Verb(
        "suspend-member",
        "Cancel all of a member's orders and refuse new ones. Its links stay logged on.",
        "5.074 VII",
        _suspend_member,
        [MEMBER],
        is_grave=True,
    ),
    Verb(
        "reinstate-member",
        "Take a suspended member's orders again.",
        "5.074 VII",
        _reinstate_member,
        [MEMBER],
    ),
    Verb(
        "set-short-sales",
        "Enable a member for short sales, or disable it.",
        "5.048",
        _set_short_sales,
        [MEMBER, Name("enabled", "whether it may sell short", None, YES_NO)],
    ),
    Verb(
        "set-rate",
        "Set a link's rate limit, with effect at once.",
        "5.074 III and IV",
        _set_rate,
        [LINK, Name("rate", RATE_MEANING)],
    ),
]
