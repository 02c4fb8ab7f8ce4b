"""Judging a Logon: the link, the address, the operator and its password (5.024)."""

from ipaddress import IPv6Address, ip_address, ip_network

from remate.engine.refusal import Refusal
from remate.engine.times import next_midnight
from remate.gateway.access.bars import NOT_ENABLED, check_entry
from remate.gateway.access.credentials import BAD_CREDENTIALS, LOCKED, PasswordCheck, read_password
from remate.gateway.access.operator import Operator
from remate.gateway.caller import Caller
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.session.link import Link
from remate.gateway.stored.records import LoggedOn
from remate.gateway.visit import Visit


def log_on(visit: Visit, logon: Message) -> None:
    directory = visit.venue.state.directory
    link = directory.links.get(logon.text(tag.SENDER_COMP_ID))
    operator = directory.operators.get(logon.text(tag.USERNAME))
    password = read_password(logon, tag.PASSWORD)
    if not password or not logon.text(tag.USERNAME):
        refusal = Refusal("credentials", "a Logon needs Username(553) and Password(554)", "5.024")
    elif visit.is_contingency and (operator is None or not operator.has_contingency):
        # Before any password is tried, so that nobody on the Internet can lock the other operators.
        refusal = NOT_ENABLED
    elif link is None or not link.is_listed:
        refusal = BAD_CREDENTIALS
    elif not visit.is_contingency and not is_allowed(visit.address, link.settings.allowed_addresses):
        refusal = Refusal("address", f"{link.comp_id} may not connect from {visit.address}", "5.024")
    elif operator is None or operator.settings.member != link.settings.member:
        refusal = BAD_CREDENTIALS
    elif bar := check_entry(directory, link, operator, visit.is_contingency):
        refusal = bar
    elif operator.is_locked:
        refusal = LOCKED
    else:
        visit.wait_for(_LogonCheck(visit, link, operator, logon, password))
        return
    visit.session.refuse(logon, refusal)


def is_allowed(address: str, networks: tuple[str, ...]) -> bool:
    if not networks:
        return True
    peer = ip_address(address)
    if isinstance(peer, IPv6Address):
        peer = peer.ipv4_mapped or peer
    return any(peer in ip_network(network, strict=False) for network in networks)


class _LogonCheck(PasswordCheck):
    def __init__(self, visit: Visit, link: Link, operator: Operator, logon: Message, password: str) -> None:
        super().__init__(visit.venue, operator, password)
        self._visit = visit
        self._link = link
        self._logon = logon

    def conclude(self, refusal: Refusal | None) -> None:
        visit, link = self._visit, self._link
        if visit.session.is_over:
            return
        self.venue.settle()
        directory = self.venue.state.directory
        refusal = refusal or check_entry(directory, link, self.operator, visit.is_contingency)
        if refusal is not None:
            visit.session.refuse(self._logon, refusal)
        elif visit.session.accept(link, self._logon, self._resets()):
            blotter = directory.blotters[link.comp_id]
            caller = Caller(link, blotter, self.operator, visit.session, visit.address, visit.is_contingency)
            visit.caller = directory.callers[link.comp_id] = caller
            self.venue.submit(LoggedOn(link.comp_id, self.operator.name, visit.address, visit.is_contingency))
            self.venue.post.note(
                "logged on", link=link.comp_id, operator=self.operator.name, peer=visit.address
            )

    def _resets(self) -> bool:
        settings = self._link.settings
        is_new_day = self.venue.state.tape.now >= next_midnight(self._link.last_logon)
        is_asked = self._logon.text(tag.RESET_SEQ_NUM_FLAG) == "Y"
        # An engine that has not restarted keeps its numbers: asked for all from 1, it would repeat orders.
        is_daily = settings.reset_daily and is_new_day and self._logon.seq == 1
        return is_asked or settings.reset_on_logon or is_daily
