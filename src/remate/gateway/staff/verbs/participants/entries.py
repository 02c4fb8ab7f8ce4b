"""Adding members, operators and links beside those of the settings file, and removing them again."""

from typing import Any, Final, get_args

import msgspec
from msgspec.structs import replace

from remate.config import settings
from remate.config.consistency import find_address_fault
from remate.config.toml.values import check_value
from remate.engine import rules
from remate.gateway.directory import Directory
from remate.gateway.staff import parties
from remate.gateway.staff.parties import ANY_PARTY, LINK, MEMBER, OPERATOR
from remate.gateway.staff.verb import YES_NO, Answer, Name, Values, Verb
from remate.gateway.staff.verbs.participants.access import PASSWORD
from remate.gateway.staff.verbs.participants.members import RATE_MEANING
from remate.gateway.state import State

_NAME: Final = msgspec.inspect.type_info(rules.Name)
_STAFF_ROLES: Final = get_args(settings.StaffRole)
_USUAL_LINK: Final = settings.LinkSettings(comp_id="")


def _new_name(values: Values, kind: str, taken: list[str]) -> str:
    name = values.text(kind)
    try:
        check_value(name, _NAME)
    except ValueError as error:
        values.refuse("bad-value", f"{kind}: {error}")
    if name in taken or name == settings.HOUSE_LINK:
        values.refuse("duplicate", f"the {kind} {name} already exists")
    return name


def _add_member(state: State, values: Values) -> Answer:
    members = state.directory.members
    member = _new_name(values, "member", list(members))
    members[member] = settings.MemberSettings(id=member, short_sales=values.flag("short-sales"))
    state.keeper.configure(state.settings, state.settings)
    return parties.describe_member(state.directory, member)


def _add_operator(state: State, values: Values) -> Answer:
    directory = state.directory
    name, member = _new_name(values, "operator", list(directory.operators)), values.member()
    # A forgotten member must not make a staff login by default.
    if bool(member) == values.has("role"):
        values.refuse("bad-value", "give member for a member's operator, or role for one of the staff")
    role: Any = values.text("role") or "operate"
    operator = directory.put_operator(settings.OperatorSettings(name=name, member=member or None, role=role))
    operator.set_password(values.text("password"), "staff", state.tape.now, state.settings.access)
    return parties.describe_operator(directory, operator)


def _set_role(state: State, values: Values) -> Answer:
    directory = state.directory
    operator = parties.read_operator(directory, values)
    if operator.settings.member is not None:
        values.refuse("not-allowed", f"{operator.name} is a member's operator, and only staff have roles")
    if values.text("role") == "look":
        parties.keep_a_way_in(directory, values, ("operator", operator.name))
    directory.put_operator(replace(operator.settings, role=values.text("role")))
    return parties.describe_operator(directory, operator)


def _add_link(state: State, values: Values) -> Answer:
    directory = state.directory
    comp_id = _new_name(values, "link", [link.comp_id for link in directory.listed_links()])
    member, former = values.member() or None, directory.links.get(comp_id)
    role: Any = values.text("role")
    if (role == "admin") != (member is None):
        values.refuse("bad-value", "an admin link has no member, and every other link needs one")
    if former is not None and former.settings.member != member:
        owner = former.settings.member or "the staff"
        values.refuse(
            "duplicate", f"{comp_id} once served {owner} and holds its messages; choose another name"
        )
    addresses = tuple(values.text("addresses").replace(",", " ").split())
    for fault in filter(None, map(find_address_fault, addresses)):
        values.refuse("bad-value", f"addresses: {fault}")
    entry = settings.LinkSettings(
        comp_id=comp_id,
        member=member,
        role=role,
        messages_per_second=values.integer("rate", 0, settings.MOST_MESSAGES_A_SECOND),
        reset_on_logon=values.flag("reset-on-logon"),
        reset_daily=values.flag("reset-daily"),
        cancel_on_disconnect=values.flag("cancel-on-disconnect"),
        allowed_addresses=addresses,
    )
    return parties.describe_link_in_full(
        directory, directory.put_link(state.settings.exchange.comp_id, entry)
    )


def _remove(state: State, values: Values) -> Answer:
    directory = state.directory
    kind, name = party = parties.read_party(directory, values)
    if party in Directory.parties_of(state.settings):
        values.refuse("not-allowed", f"{name} is in the settings file; take it out there, or deny it")
    if kind == "link" and directory.blotters[name].open_count:
        values.refuse("in-use", f"{name} has resting orders; cancel them first")
    if kind == "member" and (own := directory.dependants_of(name)):
        values.refuse("in-use", f"{name} still has the {' '.join(own[0])}; remove that first")
    if kind == "member" and state.keeper.clearing.has_positions(name):
        values.refuse("in-use", f"{name} has open futures positions; close or transfer them first")
    parties.keep_a_way_in(directory, values, party)
    directory.remove(party)
    return {kind: name, "removed": True}


VERBS: Final[list[Verb]] = [
    Verb(
        "add-member",
        "Add a member.",
        "5.024",
        _add_member,
        [MEMBER, Name("short-sales", "whether it may sell short", "no", YES_NO)],
    ),
    Verb(
        "add-operator",
        "Add a member's operator, or one of the staff.",
        "5.024",
        _add_operator,
        [
            OPERATOR,
            Name("member", "its member", ""),
            Name("role", "or, for staff, what it may do", "", _STAFF_ROLES),
            PASSWORD,
        ],
    ),
    Verb(
        "add-link",
        "Add a link. One that was removed comes back with its sequence numbers.",
        "5.024",
        _add_link,
        [
            LINK,
            Name("member", "its member; an admin link has none", ""),
            Name("role", "what it is for", _USUAL_LINK.role, get_args(settings.Role)),
            Name("rate", RATE_MEANING, str(_USUAL_LINK.messages_per_second)),
            Name("reset-on-logon", "sequence numbers restart at every Logon", "no", YES_NO),
            Name("reset-daily", "they restart at the first Logon of each date", "no", YES_NO),
            Name("cancel-on-disconnect", "its orders are cancelled when it drops", "no", YES_NO),
            Name("addresses", "IP addresses or networks, between commas; any if left out", ""),
        ],
    ),
    Verb(
        "set-role",
        "Change what one of the staff may do, with effect at once.",
        "5.024",
        _set_role,
        [OPERATOR, Name("role", "its new role", None, _STAFF_ROLES)],
    ),
    Verb(
        "remove",
        "Remove an operator, a member or a link that staff added. Its sessions end.",
        "5.074 I",
        _remove,
        ANY_PARTY,
        is_grave=True,
    ),
]
