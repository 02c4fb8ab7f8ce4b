"""One command's session: log on, do one thing, log out, and put any failure in plain words."""

import ssl
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

import click

from remate.cli.common.prompts import PASSWORD_VARIABLE, can_ask, read_secret
from remate.cli.remote.options import Remote
from remate.client import BadValue, Client, ClientError, LogonRefused, PasswordDue, Refused, Unreachable
from remate.config.settings import NetworkSettings
from remate.config.wording import plain

NEW_PASSWORD_VARIABLE = "REMATE_NEW_PASSWORD"

_Result = TypeVar("_Result")


def visit(remote: Remote, act: Callable[[Client], _Result], only_watches: bool = False) -> _Result:
    """If the password is due, offers to change it and then calls `act` again."""
    password = remote.read_password()
    with logged_on(remote, password, only_watches) as client:
        try:
            return act(client)
        except PasswordDue:
            due = f"The password of {remote.operator_name} must be changed first."
            if not can_ask() or not click.confirm(f"{due} Change it now?", default=True, err=True):
                who = f" --operator {remote.operator_name} --link {remote.link_name()}"
                line = f"remate password{who if remote.for_staff else ''}"
                raise _failure(due, f"Run `{line}` with the same connection options.") from None
        change_password(remote, client, password)
        return act(client)


def change_password(remote: Remote, client: Client, old: str) -> None:
    client.change_password(old, read_secret(NEW_PASSWORD_VARIABLE, "New password", twice=True))
    click.echo(f"The password of {remote.operator_name} is changed.", err=True)


@contextmanager
def logged_on(remote: Remote, password: str, only_watches: bool = False) -> Iterator[Client]:
    with _log_on(remote, password, remote.link_name(only_watches)) as client:
        try:
            yield client
        except (Refused, BadValue) as error:
            raise _failure(str(error)) from None
        except ClientError as error:
            advice = "The request may have been taken: check before repeating it."
            raise _failure(str(error), advice) from None


def _log_on(remote: Remote, password: str, link: str) -> Client:
    # There is no reset here: 141=Y on an engine's link would discard the reports that it has not read.
    try:
        return Client(
            link,
            remote.operator_name,
            password,
            host=remote.host or NetworkSettings().host,
            port=remote.fix_port,
            target=remote.target,
            tls=remote.tls,
            ca_file=remote.ca_file,
            heartbeat=0,  # a prompt may wait for as long as it likes
        )
    except ClientError as error:
        raise _failure(str(error), _advise(remote, link, error)) from None


def _advise(remote: Remote, link: str, error: ClientError) -> str:
    if isinstance(error, LogonRefused):
        return _advise_on_refusal(remote, link, error.code)
    if isinstance(error.__cause__, ssl.SSLError) and isinstance(error, Unreachable):
        return "Check that the exchange uses TLS, and give its authority's certificate as --ca-file."
    if isinstance(error, Unreachable):
        return "Is the exchange running? `remate serve` starts it, and shows its --fix-port."
    if isinstance(error, BadValue):
        return ""
    return "Check that --fix-port is the FIX port, and whether it needs --tls."


def _advise_on_refusal(remote: Remote, link: str, code: str) -> str:
    if code == "credentials":
        source = remote.passwords_file if remote.is_sandbox else f"{PASSWORD_VARIABLE} or the prompt"
        return f"Tried link {link} and operator {remote.operator_name}, with the password from {source}."
    if code == "sequence":
        return (
            f"{link} keeps its sequence numbers, as a FIX engine's link does, and was left untouched. "
            f"Give a {remote.flags.link} that has reset_on_logon = true."
        )
    if code == "in-use":
        return f"A link takes one connection at a time. Try again, or give another {remote.flags.link}."
    if code == "locked" and remote.for_staff:
        return "Other staff can unlock it, and so can `remate recover-login`."
    return ""


def _failure(*lines: str) -> click.ClickException:
    return click.ClickException("\n".join(plain(line) for line in lines if line))
