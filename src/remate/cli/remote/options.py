"""The options that say which exchange to reach, and as whom."""

import os
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import Any, NamedTuple

import click

from remate.cli.common.prompts import PASSWORD_VARIABLE, read_secret
from remate.config.sandbox import PASSWORDS_FILE, SANDBOX_DATA, read_sandbox_passwords
from remate.config.settings import ExchangeSettings, NetworkSettings
from remate.config.wording import one_of, quote


class _Flags(NamedTuple):
    operator: str
    link: str


_MEMBER_FLAGS = _Flags("--operator", "--link")
# A staff command has its own --operator, --member and --link: those that it acts on.
_STAFF_FLAGS = _Flags("--as", "--via")
_STAFF = "OPS"
_PORT = click.IntRange(1, 65535)


@dataclass(frozen=True)
class Remote:
    member: str
    data: Path | None
    host: str | None
    fix_port: int
    link: str | None
    operator: str | None
    target: str
    tls: bool
    ca_file: Path | None
    for_staff: bool

    @property
    def flags(self) -> _Flags:
        return _STAFF_FLAGS if self.for_staff else _MEMBER_FLAGS

    @property
    def is_sandbox(self) -> bool:
        """Whether the password comes from the sandbox's file, which goes to no other host unasked."""
        if self.data is not None:
            return True
        return not (self.host or self.operator or self.tls or self.ca_file or os.getenv(PASSWORD_VARIABLE))

    @property
    def operator_name(self) -> str:
        return self.operator or f"{self.member.lower()}-op"

    @property
    def passwords_file(self) -> Path:
        return (self.data or SANDBOX_DATA) / PASSWORDS_FILE

    def link_name(self, only_watches: bool = False) -> str:
        return self.link or f"{self.member.upper()}-{'MD' if only_watches and self.is_sandbox else 'CLI'}"

    def read_password(self) -> str:
        if not self.is_sandbox:
            return read_secret(PASSWORD_VARIABLE, f"Password of {self.operator_name}")
        if not os.path.lexists(self.passwords_file):
            raise click.ClickException(
                f"there is no sandbox in {self.passwords_file.parent}. Start it with `remate serve`, or give "
                f"its --data folder. For another exchange, give --host or {self.flags.operator}."
            )
        passwords = read_sandbox_passwords(self.passwords_file.parent)
        if self.operator_name not in passwords:
            members = one_of(name.removesuffix("-op").upper() for name in passwords)
            mend = "for one that staff added, leave --data out" if self.operator else f"--member is {members}"
            raise click.UsageError(f"the sandbox has no {quote(self.operator_name)}; {mend}.")
        return passwords[self.operator_name]


_Command = Callable[..., None]


def remote_options(for_staff: bool = False) -> Callable[[_Command], _Command]:
    """Adds the options to a command, which gets them as its `remote` argument."""
    network, file = NetworkSettings(), click.Path(exists=True, dir_okay=False, path_type=Path)
    flags, whose = (_STAFF_FLAGS, _STAFF) if for_staff else (_MEMBER_FLAGS, "MEMBER")
    fixed = {"for_staff": for_staff} | ({"member": _STAFF} if for_staff else {})
    member = click.option("--member", default="ALFA", show_default=True, help="Whom to act as.")
    options = [
        *([] if for_staff else [member]),
        click.option(
            "--data",
            type=click.Path(path_type=Path),
            help=f"The sandbox's folder.  [default: {SANDBOX_DATA}]",
        ),
        click.option("--host", help=f"The exchange's address.  [default: {network.host}]"),
        click.option("--fix-port", type=_PORT, default=network.fix_port, show_default=True),
        click.option(
            flags.link,
            "link",
            help=f"A link with reset_on_logon; never one that a FIX engine uses.  [default: {whose}-CLI]",
        ),
        click.option(
            flags.operator,
            "operator",
            help=f"Who logs on. Its password is in {PASSWORD_VARIABLE}, or asked for.  "
            f"[default: {whose.lower()}-op]",
        ),
        click.option("--target", default=ExchangeSettings().comp_id, show_default=True, help="TargetCompID."),
        click.option("--tls", is_flag=True, help="Use TLS, trusting the system's authorities."),
        click.option("--ca-file", type=file, help="Use TLS, trusting the authorities in this PEM file."),
    ]

    def decorate(command: _Command) -> _Command:
        @wraps(command)
        def gather(**given: Any) -> None:
            given |= fixed
            remote = Remote(**{field.name: given.pop(field.name) for field in fields(Remote)})
            command(remote=remote, **given)

        gathering: _Command = gather
        for option in reversed(options):
            gathering = option(gathering)
        return gathering

    return decorate
