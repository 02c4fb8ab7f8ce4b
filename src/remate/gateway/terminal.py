"""Sends each application message to what answers it, if the operator has the right and the link the rate."""

from collections.abc import Callable
from typing import Final, get_args

from remate.config.settings import Role
from remate.engine.refusal import Refusal
from remate.gateway.access.credentials import PASSWORD_DUE
from remate.gateway.access.logon import log_on
from remate.gateway.access.user_request import answer_user_request
from remate.gateway.caller import Caller
from remate.gateway.clearing.requests import answer_collateral, answer_positions
from remate.gateway.fix.reader import Message
from remate.gateway.marketdata.requests import (
    answer_market_data_request,
    answer_session_request,
    answer_status_request,
)
from remate.gateway.marketdata.securities import answer_list_request
from remate.gateway.orders import crosses, intake, mass
from remate.gateway.posttrade.claims import answer_claim
from remate.gateway.posttrade.exercise import answer_exercise
from remate.gateway.posttrade.requests import answer_capture_request
from remate.gateway.session.rejects import FIX, reject_business
from remate.gateway.staff.email import answer_command
from remate.gateway.stored.records import Disconnected
from remate.gateway.visit import Visit

Handler = Callable[[Visit, Caller, Message], None]

_TRADING: Final[tuple[str, ...]] = ("trading",)
_ANY: Final[tuple[str, ...]] = get_args(Role)
# Every message type that is answered at once, with the roles that may send it.
_ROUTES: Final[dict[str, tuple[tuple[str, ...], Handler]]] = {
    "H": (_TRADING, mass.answer_order_status),
    "AF": (_TRADING, mass.answer_mass_status),
    "q": (_TRADING, mass.cancel_many),
    "s": (_TRADING, crosses.report_trade),
    "AD": (("trading", "drop_copy"), answer_capture_request),
    "AE": (_TRADING, answer_claim),
    "AL": (_TRADING, answer_exercise),
    "AN": (("trading", "drop_copy"), answer_positions),
    "BB": (("trading", "drop_copy"), answer_collateral),
    "V": (_ANY, answer_market_data_request),
    "x": (_ANY, answer_list_request),
    "e": (_ANY, answer_status_request),
    "g": (_ANY, answer_session_request),
    "BE": (_ANY, answer_user_request),
    "C": (("admin",), answer_command),
}
_QUEUED: Final = frozenset("DFG")
# A cancel always passes, and a cross over the rate is refused leg by leg.
_OWN_RATE: Final = frozenset("qs")

# BusinessRejectReason(380)
_OTHER: Final = 0
_UNSUPPORTED: Final = 3
_NOT_AUTHORIZED: Final = 6


class Terminal(Visit):
    def log_on(self, logon: Message) -> None:
        log_on(self, logon)

    def deliver(self, message: Message) -> None:
        caller = self.caller
        assert caller is not None
        kind = message.kind
        if kind in _QUEUED and caller.link.role == "trading" and not caller.operator.must_change:
            intake.take(self.venue, caller, message, kind)
        elif kind != "j":  # answering a reject with a reject might never end
            self.venue.settle()
            self._route(caller, message)

    def settle(self) -> None:
        self.venue.settle()

    def ended(self) -> None:
        if self.caller is not None:
            del self.venue.state.directory.callers[self.caller.link.comp_id]
            self.venue.publisher.drop(self.caller.link)
            self.venue.captures.subscriptions.pop(self.caller.link, None)
            self.venue.submit(Disconnected(self.caller.link.comp_id))

    def _route(self, caller: Caller, message: Message) -> None:
        link, kind = caller.link, message.kind
        route = _ROUTES.get(kind)
        roles = _TRADING if route is None else route[0]
        if route is None and kind not in _QUEUED:
            refusal = Refusal("unsupported", f"the exchange takes no message of type {kind}", FIX)
            reject_business(link, message, _UNSUPPORTED, refusal)
        elif caller.operator.must_change and kind != "BE":
            reject_business(link, message, _NOT_AUTHORIZED, PASSWORD_DUE)
        elif route is None or link.role not in roles:
            sentence = (
                f"message type {kind} needs a {' or '.join(roles)} link, and this is a {link.role} link"
            )
            reject_business(link, message, _NOT_AUTHORIZED, Refusal("role", sentence, "5.024"))
        elif kind not in _OWN_RATE and not link.throttle.admits(self.venue.post.steady):
            reject_business(link, message, _OTHER, intake.over_rate(link))
        else:
            route[1](self, caller, message)
