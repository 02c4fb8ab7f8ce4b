"""Who the exchange knows: members, their operators and their links."""

from remate.config.settings import LinkSettings, MemberSettings, OperatorSettings
from remate.gateway.access.operator import Operator
from remate.gateway.orders.blotter import Blotter
from remate.gateway.session.link import Link
from remate.gateway.session.post import Post


class Directory:
    def __init__(self, post: Post) -> None:
        self.members: dict[str, MemberSettings] = {}
        self.suspended: set[str] = set()  # members (5.074 VII)
        self.operators: dict[str, Operator] = {}
        self.links: dict[str, Link] = {}
        self.blotters: dict[str, Blotter] = {}
        self._post = post

    def put_operator(self, settings: OperatorSettings) -> Operator:
        operator = self.operators.setdefault(settings.name, Operator(settings))
        operator.settings = settings
        return operator

    def put_link(self, exchange: str, settings: LinkSettings) -> Link:
        link = self.links.get(settings.comp_id)
        if link is None:
            link = self.links[settings.comp_id] = Link(exchange, settings, self._post)
            self.blotters[link.comp_id] = Blotter(settings.member or "", link.comp_id)
        link.configure(settings)
        return link
