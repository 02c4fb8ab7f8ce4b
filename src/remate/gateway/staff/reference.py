"""Prints the reference page of staff commands: python -m remate.gateway.staff.reference"""

from itertools import groupby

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

The answer comes once the command has had its effects. A refusal's JSON has `error` and a `code`, such as
`unknown-verb`, `bad-name` or `bad-value`. Lines may be UTF-8 or Latin-1, and no value may be empty.
Prices in answers are strings. Times are those of Mexico City.

Below, a name is optional unless it is marked as required. A *grave* verb is confirmed first, on a terminal
and in the console.
"""


def write_page() -> str:
    parts = [_HEAD]
    for title, verbs in GROUPS.items():
        parts += [f"## {title}\n", *(line for verb in verbs for line in _describe(verb)), ""]
    return "\n".join(parts)


def _describe(verb: Verb) -> list[str]:
    notes = [verb.article, *["grave"] * verb.is_grave, *["open to staff who only look"] * verb.only_looks]
    lines = [f"- **`{verb.name}`** ({'; '.join(notes)}). {verb.summary}"]
    for meaning, names in groupby(verb.names, _explain):
        lines.append(f"  - {', '.join(f'`{name.name}`' for name in names)}{meaning}")
    return lines


def _explain(name: Name) -> str:
    default = "required" if name.default is None else name.default and f"default `{name.default}`"
    choices = ", ".join(f"`{choice}`" for choice in name.choices)
    return "".join(
        [
            default and f" ({default})",
            f": {name.meaning}",
            "; never a flag of `remate admin`" * name.is_secret,
            choices and f". One of {choices}",
        ]
    )


if __name__ == "__main__":
    print(write_page(), end="")
