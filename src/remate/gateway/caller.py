from remate.gateway.access.operator import Operator
from remate.gateway.orders.blotter import Blotter
from remate.gateway.session.link import Link


class Caller:
    """An operator logged on through a link."""

    def __init__(self, link: Link, blotter: Blotter, operator: Operator) -> None:
        self.link = link
        self.blotter = blotter
        self.operator = operator
        self.name = operator.name
