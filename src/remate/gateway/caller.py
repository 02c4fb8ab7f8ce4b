from remate.engine.refusal import Refusal
from remate.gateway.access.operator import Operator
from remate.gateway.orders.blotter import Blotter
from remate.gateway.session.link import Link
from remate.gateway.session.session import Session


class Caller:
    """An operator logged on through a link."""

    def __init__(
        self,
        link: Link,
        blotter: Blotter,
        operator: Operator,
        session: Session,
        address: str,
        is_contingency: bool,
    ) -> None:
        self.link = link
        self.blotter = blotter
        self.operator = operator
        self.name = operator.name
        self.session = session
        self.address = address
        self.is_contingency = is_contingency
        self.dismissal: Refusal | None = None  # why it is to be logged out, though it may log on again
