"""`remate password`."""

import click

from remate.cli.remote.options import Remote, remote_options
from remate.cli.remote.visit import change_password, logged_on


@click.command()
@remote_options()
def password(remote: Remote) -> None:
    """Change an operator's password.

    The present and the new one are asked for, or read from REMATE_PASSWORD and REMATE_NEW_PASSWORD.
    """
    if remote.is_sandbox:
        raise click.UsageError(
            f"give the exchange's --host or --operator. The sandbox's passwords, in {remote.passwords_file}, "
            "need no change."
        )
    old = remote.read_password()
    with logged_on(remote, old) as client:
        change_password(remote, client, old)
