"""The checks that a setting's type cannot express, most of them between two settings."""

import re
from decimal import Decimal
from ipaddress import ip_network
from itertools import pairwise

from remate.clearing.parties import check_set_up
from remate.clearing.state import State
from remate.config.settings import HOUSE_LINK, JournalSettings, LinkSettings, NetworkSettings, Settings
from remate.config.toml.place import Place
from remate.config.wording import nearest, quote
from remate.engine.prices import MAX_PRICE, PESO
from remate.engine.rules import FuturesRules, PriceRules, Timetable

_NATS_SERVER = re.compile(r"(nats|tls)://([A-Za-z0-9_.-]+|\[[0-9A-Fa-f:]+\])(:(?P<port>[0-9]{1,5}))?")


def check_consistency(settings: Settings, file: Place) -> None:
    _check_network(settings.network, file.key("network"))
    _check_ticks(settings.prices, file.key("prices"))
    _check_timetable(settings.timetable, file.key("timetable"))
    _check_journal(settings.journal, file.key("journal"))
    _check_futures(settings.futures, file.key("futures"))
    members = [member.id for member in settings.members]
    _check_unique(members, "id", file.key("members"))
    _check_unique([operator.name for operator in settings.operators], "name", file.key("operators"))
    _check_unique([link.comp_id for link in settings.links], "comp_id", file.key("links"))
    known = set(members)
    for number, operator in enumerate(settings.operators, 1):
        place = file.key("operators").entry(number, operator.name)
        _check_member(operator.member, known, place)
        if operator.member and operator.role != "operate":
            mend = "remove it, or remove member"
            raise place.key("role").error(f"only the exchange's staff have a role; {mend}")
    for number, link in enumerate(settings.links, 1):
        _check_link(link, known, file.key("links").entry(number, link.comp_id))
    _check_clearing(settings, members, file)


def _check_clearing(settings: Settings, members: list[str], file: Place) -> None:
    for number, firm in enumerate(settings.trading_firms, 1):
        if firm.id not in members:
            raise file.key("trading_firms").entry(number, firm.id).error(_no_member(firm.id, set(members)))
    if refusal := check_set_up(State(), settings.clearing, settings.parties, members):
        raise file.error(refusal.sentence)


def _check_network(network: NetworkSettings, place: Place) -> None:
    if network.fix_port == network.http_port != 0:
        raise place.key("http_port").error(f"{network.http_port} is also fix_port; give each its own port")
    if network.tls_key and not network.tls_certificate:
        raise place.error("there is a tls_key but no tls_certificate; give both, or neither")
    if network.tls_certificate and not network.tls_key:
        raise place.error("there is a tls_certificate but no tls_key; give both, or neither")
    port = network.contingency_port
    if port is not None and not network.tls_certificate:
        raise place.key("contingency_port").error(
            "this port speaks only TLS; give tls_certificate and tls_key, "
            "with tls_on_fix_port = false if the main port is to have none"
        )
    if port and port in (network.fix_port, network.http_port):
        raise place.key("contingency_port").error(f"{port} is also fix_port or http_port; give it its own")


def _check_journal(journal: JournalSettings, place: Place) -> None:
    for number, server in enumerate(journal.nats, 1):
        # The entry is not shown, since it may hold a password.
        match = _NATS_SERVER.fullmatch(server)
        if match is None or not 0 < int(match["port"] or 1) <= 65535:
            raise place.key("nats").error(
                f'entry {number} will not do; write "nats://host:4222" or "tls://host:4222", '
                "and give credentials by nats_user and nats_password_env"
            )
    for one, other in (("nats_user", "nats_password_env"), ("nats_certificate", "nats_key")):
        if (getattr(journal, one) is None) != (getattr(journal, other) is None):
            raise place.error(f"give both {one} and {other}, or neither")


def _check_tick(tick: Decimal, place: Place) -> None:
    most = MAX_PRICE // PESO
    if not 0 < tick <= most:
        raise place.error(f"{tick} is no tick; write 0.0001 to {most:_}")


def _check_ticks(prices: PriceRules, place: Place) -> None:
    for key in prices.__struct_fields__:
        if key.endswith("tick"):
            _check_tick(getattr(prices, key), place.key(key))
    if prices.small_tick > prices.tick:
        raise place.key("small_tick").error(f"this is larger than tick; write {prices.tick} or less")
    if prices.small_tick_up_to % prices.tick or prices.small_tick_up_to % prices.small_tick:
        raise place.key("small_tick_up_to").error(
            f"{prices.small_tick_up_to} is not on both ticks; "
            f"write a multiple of tick ({prices.tick}) and of small_tick ({prices.small_tick})"
        )


def _check_futures(futures: FuturesRules, place: Place) -> None:
    _check_tick(futures.tick, place.key("tick"))
    _check_hours(futures, ("open", "close", "second_stage", "end"), place)
    if futures.flat_rate_percent > 100:
        raise place.key("flat_rate_percent").error("this is over 100; write a yearly percentage, such as 7")


def _check_hours(table: Timetable | FuturesRules, keys: tuple[str, ...], place: Place) -> None:
    for earlier, later in pairwise(keys):
        if getattr(table, later) < getattr(table, earlier):
            raise place.key(later).error(f"this is before {earlier}; keep the order {', '.join(keys)}")
    if table.open == table.close:
        raise place.key("close").error("this must be later than open")


def _check_timetable(table: Timetable, place: Place) -> None:
    _check_hours(table, ("cancel_only", "opening_auction", "open", "close", "second_stage", "end"), place)
    if table.follows_new_york and table.cancel_only.hour < 1:
        mend = "set follows_new_york = false"
        raise place.key("cancel_only").error(f"an hour earlier this is the day before; {mend}")


def _check_unique(names: list[str], key: str, place: Place) -> None:
    first: dict[str, int] = {}
    for number, name in enumerate(names, 1):
        if name == HOUSE_LINK:
            raise place.entry(number, name).error(f"that is the clearing house's name; change the {key}")
        if first.setdefault(name, number) != number:
            raise place.entry(number, name).error(f"entry {first[name]} has the same {key}; change one")


def _check_member(member: str | None, members: set[str], place: Place) -> None:
    if member is not None and member not in members:
        raise place.key("member").error(_no_member(member, members))


def _no_member(member: str, members: set[str]) -> str:
    match = nearest(member, members)
    mend = f"did you mean {match}?" if match else f'add a [[members]] entry with id = "{member}"'
    return f"{member} is not a member; {mend}"


def _check_link(link: LinkSettings, members: set[str], place: Place) -> None:
    if link.role == "admin" and link.member:
        raise place.error("an admin link belongs to the exchange's staff; remove member, or change role")
    if link.role != "admin" and not link.member:
        raise place.error(f'a {link.role} link needs a member; add member = "..."')
    _check_member(link.member, members, place)
    for address in link.allowed_addresses:
        if fault := find_address_fault(address):
            raise place.key("allowed_addresses").error(fault)


def find_address_fault(address: str) -> str:
    try:
        network = ip_network(address, strict=False)
    except ValueError:
        mend = 'write an IP address or a network, such as "192.0.2.7" or "192.0.2.0/24"'
        return f"{quote(address)} will not do; {mend}"
    try:
        ip_network(address)
    except ValueError:
        mend = f'write "{network}" for the network, or "{address.partition("/")[0]}" for the one address'
        return f"{quote(address)} is not the start of its network; {mend}"
    return ""
