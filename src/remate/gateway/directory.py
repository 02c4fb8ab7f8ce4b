"""Who the exchange knows: members, their operators and their links."""

from remate.config.settings import LinkSettings, MemberSettings, OperatorSettings, Settings
from remate.engine.register.orders import Register
from remate.gateway.access.operator import Operator
from remate.gateway.caller import Caller
from remate.gateway.orders.blotter import Blotter
from remate.gateway.session.link import Link
from remate.gateway.session.post import Post

Party = tuple[str, str]  # "operator", "member" or "link", and its name


class Directory:
    def __init__(self, post: Post, register: Register) -> None:
        self.members: dict[str, MemberSettings] = {}
        self.suspended: set[str] = set()  # members (5.074 VII)
        self.operators: dict[str, Operator] = {}
        self.links: dict[str, Link] = {}
        self.owners_links: list[Link] = []  # the same, by the number of their orders' owner
        self.blotters: dict[str, Blotter] = {}
        self.drop_copies: dict[str, list[Link]] = {}  # by member: links that have, or once had, that role
        self.locked: set[Party] = set()
        self.denied: set[Party] = set()
        self.callers: dict[str, Caller] = {}  # by link. Unlike the rest, it does not outlive a run.
        self._post = post
        self._register = register

    @staticmethod
    def parties_of(settings: Settings) -> set[Party]:
        return {
            *[("member", member.id) for member in settings.members],
            *[("operator", operator.name) for operator in settings.operators],
            *[("link", link.comp_id) for link in settings.links],
        }

    def listed_links(self) -> list[Link]:
        return [link for link in self.links.values() if link.is_listed]

    def dependants_of(self, member: str) -> list[Party]:
        links = [("link", link.comp_id) for link in self.listed_links() if link.settings.member == member]
        return links + [
            ("operator", n) for n, each in self.operators.items() if each.settings.member == member
        ]

    def clear(self, party: Party) -> None:
        self.locked.discard(party)
        self.denied.discard(party)

    def remove(self, party: Party) -> None:
        kind, name = party
        self.clear(party)
        if kind == "link":
            self.links[name].is_listed = False
        elif kind == "operator":
            del self.operators[name]
        else:
            del self.members[name]
            self.suspended.discard(name)

    def put_operator(self, settings: OperatorSettings) -> Operator:
        operator = self.operators.setdefault(settings.name, Operator(settings))
        if settings.member != operator.settings.member:
            operator.has_contingency = False
        operator.settings = settings
        return operator

    def put_link(self, exchange: str, settings: LinkSettings) -> Link:
        link = self.links.get(settings.comp_id)
        if link is None:
            link = self.links[settings.comp_id] = Link(exchange, settings, self._post)
            self.owners_links.append(link)
            self.blotters[link.comp_id] = Blotter(self._register, settings.member or "", link.comp_id)
        link.configure(settings)
        if link.role == "drop_copy" and link not in self.drop_copies.get(settings.member or "", []):
            self.drop_copies.setdefault(settings.member or "", []).append(link)
        return link
