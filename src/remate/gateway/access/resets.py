"""Giving an operator a new first password: by staff, or for staff by whoever owns the data folder."""

from typing import Final

from remate.engine.refusal import Refusal
from remate.gateway.access.operator import Operator
from remate.gateway.directory import Directory
from remate.gateway.state import State
from remate.gateway.stored.records import LoginRecovered

_RESET: Final = Refusal("password-reset", "the exchange has given this operator a new password", "5.027")


def reset_password(state: State, operator: Operator, password_hash: str) -> None:
    """Whoever knew the old password may be logged on with it, so the operator's sessions end."""
    operator.set_password(password_hash, "staff", state.tape.now, state.settings.access)
    for caller in state.directory.callers.values():
        if caller.operator is operator:
            caller.dismissal = _RESET


def check_recovery(directory: Directory, request: LoginRecovered) -> str:
    """What is wrong with the request, if anything."""
    staff = [name for name, operator in directory.operators.items() if operator.settings.member is None]
    links = [link.comp_id for link in directory.listed_links() if link.role == "admin"]
    if request.operator not in staff:
        return _choose_from("staff operator", staff)
    return _choose_from("admin link", links) if request.link and request.link not in links else ""


def recover_login(state: State, request: LoginRecovered) -> None:
    directory = state.directory
    operator = directory.operators[request.operator]
    directory.clear(("operator", request.operator))
    directory.clear(("link", request.link))
    operator.unlock()
    if request.password_hash:
        reset_password(state, operator, request.password_hash)


def _choose_from(what: str, names: list[str]) -> str:
    mend = f"give one of {', '.join(names)}" if names else "add one to the settings file"
    return f"there is no {what} of that name; {mend}"
