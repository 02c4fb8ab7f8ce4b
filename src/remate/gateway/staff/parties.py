"""Operators, members and links, as commands name them and as staff see them. No hash is ever shown."""

from typing import Final

from remate.engine.times import show_time
from remate.gateway.access.bars import check_link, check_operator, find_bar
from remate.gateway.access.operator import Operator
from remate.gateway.directory import Directory, Party
from remate.gateway.session.link import Link
from remate.gateway.staff.verb import Answer, Name, Values

OPERATOR: Final = Name("operator", "the operator's name")
MEMBER: Final = Name("member", "the member's id")
LINK: Final = Name("link", "the link's CompID")
ANY_PARTY: Final = [
    Name("operator", "an operator's name", ""),
    Name("member", "or a member's id", ""),
    Name("link", "or a link's CompID", ""),
]


def read_operator(directory: Directory, values: Values) -> Operator:
    operator = directory.operators.get(values.text("operator"))
    return operator or values.refuse("unknown-operator", f"there is no operator {values.text('operator')}")


def read_link(directory: Directory, values: Values) -> Link:
    link = directory.links.get(values.text("link"))
    if link is None or not link.is_listed:
        values.refuse("unknown-link", f"there is no link {values.text('link')}")
    return link


def read_party(directory: Directory, values: Values) -> Party:
    kinds = [name.name for name in ANY_PARTY if values.has(name.name)]
    if len(kinds) != 1:
        values.refuse("bad-value", "give exactly one of operator, member and link")
    if kinds == ["operator"]:
        return "operator", read_operator(directory, values).name
    if kinds == ["link"]:
        return "link", read_link(directory, values).comp_id
    return "member", values.member()


def keep_a_way_in(directory: Directory, values: Values, lost: Party) -> None:
    """Refuses to take away the last operator, or the last link, by which staff could undo the command."""
    operators = [
        ("operator", operator.name)
        for operator in directory.operators.values()
        if operator.operates and check_operator(directory, operator) is None
    ]
    links = [
        ("link", link.comp_id)
        for link in directory.links.values()
        if link.role == "admin" and check_link(directory, link) is None
    ]
    others = [party for party in operators if party != lost and not directory.operators[party[1]].is_locked]
    if (lost in operators and not others) or links == [lost]:
        kind, name = lost
        values.refuse(
            "last-login", f"{name} is the last {kind} by which staff can operate; add another first"
        )


def describe_party(directory: Directory, party: Party) -> Answer:
    kind, name = party
    if kind == "operator":
        return describe_operator(directory, directory.operators[name])
    if kind == "link":
        return describe_link(directory, directory.links[name])
    return describe_member(directory, name)


def describe_member(directory: Directory, member: str) -> Answer:
    links = [link for link in directory.listed_links() if link.settings.member == member]
    return {
        "member": member,
        "access": _access(directory, ("member", member)),
        "suspended": member in directory.suspended,
        "short_sales": directory.members[member].short_sales,
        "links": len(links),
        "connected": sum(link.comp_id in directory.callers for link in links),
        "open_orders": sum(directory.blotters[link.comp_id].open_count for link in links),
    }


def describe_operator(directory: Directory, operator: Operator) -> Answer:
    settings, access = operator.settings, _access(directory, ("operator", operator.name))
    return {
        "operator": operator.name,
        "member": settings.member,
        "role": None if settings.member else settings.role,
        "access": "locked" if access == "open" and operator.is_locked else access,
        "wrong_passwords": operator.failures,
        "password_set": show_time(operator.password_time),
        "must_change": operator.must_change,
        "contingency": operator.has_contingency,
        "logged_on": [name for name, caller in directory.callers.items() if caller.operator is operator],
    }


def describe_link(directory: Directory, link: Link) -> Answer:
    caller = directory.callers.get(link.comp_id)
    return {
        "link": link.comp_id,
        "member": link.settings.member,
        "role": link.role,
        "access": _access(directory, ("link", link.comp_id)),
        "connected": caller is not None,
        "operator": caller.name if caller else None,
        "address": caller.address if caller else None,
        "contingency": caller is not None and caller.is_contingency,
        "next_in": link.next_in,
        "next_out": link.next_out,
        "rate": link.settings.messages_per_second,
        "open_orders": directory.blotters[link.comp_id].open_count,
    }


def describe_link_in_full(directory: Directory, link: Link) -> Answer:
    settings = link.settings
    return describe_link(directory, link) | {
        "last_logon": show_time(link.last_logon) if link.last_logon else None,
        "reset_on_logon": settings.reset_on_logon,
        "reset_daily": settings.reset_daily,
        "cancel_on_disconnect": settings.cancel_on_disconnect,
        "addresses": list(settings.allowed_addresses),
    }


def _access(directory: Directory, party: Party) -> str:
    bar = find_bar(directory, party)
    return "open" if bar is None else bar.code
