"""Prints the reference page of staff commands: python -m remate.gateway.staff.reference"""

from remate.gateway.staff.table import GROUPS
from remate.gateway.staff.verb import Name, Verb

COMMAND = "python -m remate.gateway.staff.reference > docs/commands.md"

_HEAD = f"""# Staff commands

<!-- Generated from the table of verbs. Do not edit; run: {COMMAND} -->

[The operations guide](operations.md) says when to use these. From a terminal, a command is
`remate admin VERB --name VALUE ...`. Over FIX it is an Email (35=C) on an admin link:

| field | command | answer |
|---|---|---|
| EmailThreadID(164) | any id | the same |
| EmailType(94) | 0 | 1 |
| Subject(147) | the verb | `ok` or `refused` |
| LinesOfText(33), Text(58) | one `name=value` a line | one line of JSON |

The answer comes once the command has had its effects. A refused command changes nothing, and its JSON
has `code` and `error`. Lines may be UTF-8 or Latin-1, and no value may be empty. Prices in answers are
strings. Times are those of Mexico City.
"""


def write_page() -> str:
    parts = [_HEAD]
    for title, verbs in GROUPS.items():
        parts += [f"## {title}\n", *map(_describe, verbs)]
    return "\n".join(parts)


def _describe(verb: Verb) -> str:
    notes = [verb.summary, f"Article {verb.article}."]
    notes += ["Staff who only look may give it."] * verb.only_looks
    notes += ["`remate admin` asks first."] * verb.is_grave
    table = (
        ["", "| name | default | meaning |", "|---|---|---|", *map(_row, verb.names)] if verb.names else []
    )
    return "\n".join([f"### `{verb.name}`", " ".join(notes), *table, ""])


def _row(name: Name) -> str:
    default = "required" if name.default is None else f"`{name.default}`" if name.default else "none"
    meaning = name.meaning + ("; never a flag of `remate admin`" if name.is_secret else "")
    choices = ", ".join(f"`{choice}`" for choice in name.choices)
    return f"| `{name.name}` | {default} | {meaning}{f': {choices}' if choices else ''} |"


if __name__ == "__main__":
    print(write_page(), end="")
