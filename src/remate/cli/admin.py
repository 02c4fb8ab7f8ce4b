"""`remate admin`: one subcommand for each verb of the staff's table."""

from pathlib import Path

import click

from remate.cli.common.options import not_blank
from remate.cli.common.output import json_option, print_json
from remate.cli.common.prompts import can_ask, read_secret
from remate.cli.remote import action_table, carry_table
from remate.cli.remote.answers import print_answer
from remate.cli.remote.options import Remote, remote_options
from remate.cli.remote.visit import visit
from remate.client import Client, PasswordDue, Refused
from remate.config.reference.actions import read_actions
from remate.config.wording import plain
from remate.gateway.staff.table import GROUPS
from remate.gateway.staff.verb import Answer, Name, Verb

SECRET_VARIABLE = "REMATE_FIRST_PASSWORD"
_PREFIX = "value_"  # keeps a verb's member, operator and link apart from the connection's
_COLUMNS = {action_table.VERB: "the names above", **carry_table.VERBS}  # of the verbs that take --file


class _Verbs(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, verbs in GROUPS.items():
            with formatter.section(title):
                formatter.write_dl([(verb.name, verb.summary.split(". ")[0].rstrip(".")) for verb in verbs])


@click.group(cls=_Verbs, subcommand_metavar="VERB [--name VALUE]...")
def admin() -> None:
    """Give a staff command to a running exchange.

    `remate admin VERB --help` shows a verb's names and the connection options. The status is 1 if the
    exchange refuses the command or cannot be reached.
    """


def _add_verb(verb: Verb) -> None:
    @json_option
    @click.option("--yes", is_flag=True, hidden=not verb.is_grave, help="Do not ask first on a terminal.")
    @remote_options(for_staff=True)
    def run(remote: Remote, as_json: bool, yes: bool, file: Path | None = None, **flags: str | None) -> None:
        given = {name.name: value for name in verb.names if (value := flags.get(_key(name))) is not None}
        asks = verb.is_grave and not yes and given.get("dry-run") != "yes" and can_ask()
        if file is not None and verb.name == action_table.VERB:
            answer = _send_file(remote, file, given, asks)
        else:
            values = given if file is None else carry_table.read_values(verb.name, file, given)
            answer = _send_one(remote, verb, values, asks, as_json)
        (print_json if as_json else print_answer)(answer)

    options: list[click.Parameter] = [_option(name) for name in verb.names if not name.is_secret]
    if verb.name in _COLUMNS:
        for option in options:
            option.required = False
        meaning = f"A table, CSV or .xlsx, with {_COLUMNS[verb.name]} as its columns."
        options.append(click.Option(["--file"], type=click.Path(path_type=Path), help=meaning))
    admin.command(verb.name, help=_explain(verb), params=options)(run)


def _send_file(remote: Remote, file: Path, given: dict[str, str], asks: bool) -> Answer:
    if others := [name for name in given if name != "dry-run"]:
        raise click.UsageError(f"--{others[0]} cannot go with --file; make it a column of the table.")
    rows, notices = read_actions(file)
    for notice in notices:
        click.echo(plain(notice), err=True)
    if asks:
        click.confirm(f"Record the {len(rows)} actions of {plain(str(file))}?", abort=True, err=True)
    return visit(remote, lambda client: action_table.send_table(client, rows, given.get("dry-run") == "yes"))


def _send_one(remote: Remote, verb: Verb, given: dict[str, str], asks: bool, as_json: bool) -> Answer:
    for name in verb.names:
        if name.default is None and not name.is_secret and name.name not in given:
            raise click.UsageError(f"Missing option '--{name.name}'; give it, or --file.")
    if asks:
        terms = " ".join([verb.name, *(f"{name}={value}" for name, value in given.items())])
        click.confirm(f"{verb.summary}\nSend {plain(terms)}?", abort=True, err=True)
    secrets = {
        name.name: read_secret(SECRET_VARIABLE, f"The operator's first {name.name}", twice=True)
        for name in verb.names
        if name.is_secret
    }
    return visit(remote, lambda client: _send(client, verb, given | secrets, as_json))


def _send(client: Client, verb: Verb, given: dict[str, str], as_json: bool) -> Answer:
    try:
        return client.command(verb.name, **given)
    except Refused as refusal:
        if as_json and not isinstance(refusal, PasswordDue):
            print_json({"code": refusal.code, "error": refusal.text})
        raise


def _key(name: Name) -> str:
    return _PREFIX + name.name.replace("-", "_")


def _option(name: Name) -> click.Option:
    """The default is only shown: the exchange applies its own."""
    meaning = name.meaning[:1].upper() + name.meaning[1:]
    return click.Option(
        [f"--{name.name}", _key(name)],
        type=click.Choice(name.choices, case_sensitive=False) if name.choices else str,
        required=name.default is None,
        callback=not_blank,
        help=f"{meaning}." + (f"  [default: {name.default}]" if name.default else ""),
    )


def _explain(verb: Verb) -> str:
    text = f"{verb.summary} Article {verb.article}."
    if any(name.is_secret for name in verb.names):
        text += f"\n\nThe operator's first password is asked for, or read from {SECRET_VARIABLE}."
    return text


for _verbs in GROUPS.values():
    for _verb in _verbs:
        _add_verb(_verb)
