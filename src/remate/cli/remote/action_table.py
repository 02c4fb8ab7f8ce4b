"""Sends a table of corporate actions, one command a row, once the exchange has passed every row."""

import time

import click

from remate.client import Client, ClientError, PasswordDue, Refused
from remate.config.errors import ConfigError
from remate.config.reference.actions import command_values
from remate.config.tables.reader import Row
from remate.config.wording import plain
from remate.gateway.staff.verb import Answer

VERB = "corporate-action"
_FAULTS_SHOWN = 20


def send_table(client: Client, rows: list[Row], is_dry: bool) -> Answer:
    checked = _check(client, rows)
    if is_dry:
        return {"would_record": len(checked), "actions": checked}
    recorded: list[Answer] = []
    for row in rows:
        try:
            recorded.append(_send(client, row, "no"))
        except ClientError as error:
            done = f"The {len(recorded)} rows before it are recorded; see `remate admin show --what actions`."
            raise click.ClickException(f"{plain(str(row.error(str(error))))}\n{done}") from None
    return {"recorded": len(recorded), "actions": recorded}


def _check(client: Client, rows: list[Row]) -> list[Answer]:
    """The exchange judges each row alone, so rows that clash with each other are found here."""
    answers, faults = [], []
    firsts: dict[tuple[object, ...], Row] = {}
    for row in rows:
        try:
            answer = _send(client, row, "yes")
        except PasswordDue:
            raise
        except Refused as refusal:
            faults.append(row.error(refusal.text))
            continue
        del answer["action"]
        answers.append(answer)
        keys = {
            "action": (answer["symbol"], answer["what"], answer["ex_date"]),
            "coupon": (answer["coupon"],),
        }
        for what, key in keys.items():
            if all(key) and (first := firsts.setdefault(key, row)) is not row:
                faults.append(row.error(f"the same {what} is on {first.position}; keep one of the two"))
    if faults:
        lines = [plain(str(fault)) for fault in faults[:_FAULTS_SHOWN]]
        more = [f"... and {len(faults) - len(lines)} more."] if len(faults) > len(lines) else []
        raise ConfigError("\n".join([*lines, *more, "Nothing was recorded."]))
    return answers


def _send(client: Client, row: Row, dry_run: str) -> Answer:
    while True:
        try:
            return client.command(VERB, **command_values(row), dry_run=dry_run)
        except Refused as refusal:
            if refusal.code != "rate-limit":
                raise
            time.sleep(0.1)
