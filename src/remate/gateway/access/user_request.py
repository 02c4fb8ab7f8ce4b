"""UserRequest (BE): an operator changes its own password (5.025)."""

from typing import Final

from remate.engine.refusal import Refusal
from remate.gateway.access.credentials import LOCKED, PasswordChange, check_new_password, read_password
from remate.gateway.caller import Caller
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.visit import Visit

# UserStatus(926)
_LOGGED_IN: Final = 1
_NOT_RECOGNISED: Final = 3
_WRONG_PASSWORD: Final = 4
_CHANGED: Final = 5
_OTHER: Final = 6


def answer_user_request(visit: Visit, caller: Caller, request: Message) -> None:
    kind = request.text(tag.USER_REQUEST_TYPE)
    if request.text(tag.USERNAME) != caller.name:
        refusal = Refusal("not-own", "Username(553) must be the operator that is logged on", "5.022")
        _answer(caller, request, _NOT_RECOGNISED, refusal)
    elif kind == "4":
        _answer(caller, request, _LOGGED_IN, None)
    elif kind == "3":
        _change_password(visit, caller, request)
    else:
        _answer(
            caller, request, _OTHER, Refusal("unsupported", "UserRequestType(924) may be 3 or 4", "5.025")
        )


def _change_password(visit: Visit, caller: Caller, request: Message) -> None:
    old, new = read_password(request, tag.PASSWORD), read_password(request, tag.NEW_PASSWORD)
    refusal = check_new_password(new, visit.venue.state.settings.access)
    if refusal is None and new == old:
        refusal = Refusal("weak-password", "the new password must differ from the old one", "5.025")
    if refusal is None:
        visit.wait_for(_Change(visit, caller, request, old, new))
    else:
        _answer(caller, request, _OTHER, refusal)


def _answer(caller: Caller, request: Message, status: int, refusal: Refusal | None) -> None:
    fields: list[object] = [tag.USER_REQUEST_ID, request.text(tag.USER_REQUEST_ID)]
    fields += [tag.USERNAME, request.text(tag.USERNAME), tag.USER_STATUS, status]
    caller.link.send("BF", [*fields, tag.USER_STATUS_TEXT, str(refusal) if refusal else ""])


class _Change(PasswordChange):
    def __init__(self, visit: Visit, caller: Caller, request: Message, old: str, new: str) -> None:
        super().__init__(visit.venue, caller.operator, old, new)
        self._visit = visit
        self._caller = caller
        self._request = request

    def conclude(self, refusal: Refusal | None) -> None:
        if refusal is None:
            self.store_new()
            _answer(self._caller, self._request, _CHANGED, None)
        elif self.operator.is_locked:
            _answer(self._caller, self._request, _WRONG_PASSWORD, LOCKED)
            self._visit.session.log_out(LOCKED)
        else:
            wrong = Refusal("credentials", "Password(554) is not the present password", "5.025")
            _answer(self._caller, self._request, _WRONG_PASSWORD, wrong)
