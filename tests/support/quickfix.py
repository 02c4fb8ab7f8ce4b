"""QuickFIX as an outside judge: its stock dictionary, and its initiator."""

import json
import re
import subprocess
import sys
import time
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import quickfix

from support.market import PASSWORD
from support.wire import Fix, frame

DICTIONARY = Path(sys.prefix, "share", "quickfix", "FIX44.xml")
_MANUAL = Path(__file__).parents[2] / "docs" / "connecting.md"
_FORMATS = {
    **dict.fromkeys(("PRICE", "QTY", "AMT", "FLOAT", "PRICEOFFSET", "PERCENTAGE"), r"-?\d+(\.\d+)?"),
    **dict.fromkeys(("INT", "NUMINGROUP", "LENGTH", "SEQNUM"), r"-?\d+"),
    **dict.fromkeys(("UTCDATEONLY", "LOCALMKTDATE"), r"\d{8}"),
    "UTCTIMEONLY": r"\d\d:\d\d:\d\d(\.\d{3})?",
    "UTCTIMESTAMP": r"\d{8}-\d\d:\d\d:\d\d(\.\d{3})?",
    "CHAR": ".",
}


def assert_valid(raw):
    """Passes one message through the stock FIX 4.4 dictionary, and then checks its repeating groups."""
    dictionary, message = _dictionary(), Fix(raw)
    # The binding takes text as UTF-8, so letters beyond ASCII would upset the length and the checksum.
    ascii_only = bytes(byte if byte < 128 else 63 for byte in raw[:-7])
    assert raw[-7:] == b"10=%03d\x01" % (sum(raw[:-7]) % 256), f"wrong checksum in {message}"
    text = ascii_only.decode() + f"10={sum(ascii_only) % 256:03}\x01"
    try:
        dictionary.validate(quickfix.Message(text, dictionary, True))
    except Exception as error:
        raise AssertionError(f"QuickFIX refuses {message}: {error!r} {error}") from None
    # QuickFIX looks at neither the values nor the order within a group. Other engines do.
    for tag, value in message.fields:
        assert re.fullmatch(_patterns()[tag], value), f"tag {tag} has a wrong value in {message}"
    tags, groups, at = [tag for tag, _ in message.fields], _layouts()[message[35]], 0
    while at < len(tags):
        at = _pass_field(tags, at, groups, message)


def _pass_field(tags, at, layout, message):
    """Returns the place after this field, and after its entries if it counts a group."""
    members = layout.get(tags[at])
    at += 1
    order, last = list(members or ()), -1
    while tags[at : at + 1] and tags[at] in order:
        place = order.index(tags[at])
        assert place == 0 or place > last >= 0, f"tag {tags[at]} is out of its group's order in {message}"
        at, last = _pass_field(tags, at, members, message), place
    return at


@cache
def _dictionary():
    return quickfix.DataDictionary(str(DICTIONARY))


@cache
def _patterns():
    patterns = {}
    for field in ElementTree.parse(DICTIONARY).getroot().find("fields"):
        one = "|".join(re.escape(value.get("enum")) for value in field) or _FORMATS.get(
            field.get("type"), "(?s:.+)"
        )
        is_list = len(field) and field.get("type") == "MULTIPLEVALUESTRING"
        patterns[int(field.get("number"))] = f"({one})( ({one}))*" if is_list else one
    return patterns


@cache
def _layouts():
    """Each message type's tags in order. A tag that counts a group maps to that group's layout."""
    root = ElementTree.parse(DICTIONARY).getroot()
    numbers = {field.get("name"): int(field.get("number")) for field in root.find("fields")}
    components = {component.get("name"): component for component in root.find("components")}

    def lay_out(parent):
        layout = {}
        for child in parent:
            if child.tag == "component":
                layout |= lay_out(components[child.get("name")])
            else:
                layout[numbers[child.get("name")]] = lay_out(child)
        return layout

    return {message.get("msgtype"): lay_out(message) for message in root.find("messages")}


class Initiator:
    """A SocketInitiator with the manual's settings, in its own process. Its store outlives it."""

    def __init__(self, folder, port, password=PASSWORD):
        folder.mkdir(exist_ok=True)
        settings = _MANUAL.read_text("utf-8").split("```ini\n")[1].split("```")[0]
        for old, new in {"=9880": f"={port}", "=FIX44.xml": f"={DICTIONARY}"}.items():
            assert old in settings
            settings = settings.replace(old, new)
        (folder / "initiator.cfg").write_text(settings)
        self._diary = folder / "events"
        self._taken = 0
        with self._diary.open("w") as diary:
            script = Path(__file__).with_name("quickfix_initiator.py")
            # -P keeps this file from hiding the package of the same name.
            self._process = subprocess.Popen(
                [sys.executable, "-P", script, password], cwd=folder, stdin=subprocess.PIPE, stdout=diary
            )

    def events(self):
        """("in", message) for each that passed the engine's checks, ("out", message), ("logon", None)."""
        lines = self._diary.read_text().split("\n")[:-1]
        return [(what, Fix(raw.encode("latin-1")) if raw else None) for what, raw in map(json.loads, lines)]

    def sent(self, kind):
        return [message for what, message in self.events() if what == "out" and message[35] == kind]

    def send(self, kind, fields):
        pairs = fields.items() if isinstance(fields, dict) else fields
        self._process.stdin.write(frame([(35, kind), *pairs]) + b"\n")
        self._process.stdin.flush()

    def expect(self, wanted):
        """Waits for the next "logon" or "logout", or for the next message in that has these tags."""
        deadline = time.monotonic() + 20
        while time.monotonic() < deadline and self._process.poll() is None:
            for what, message in self.events()[self._taken :]:
                self._taken += 1
                if what == wanted or (what == "in" and _has(message, wanted)):
                    return message
            time.sleep(0.01)
        raise AssertionError(f"no {wanted} after {self.events()[-8:]}")

    def kill(self):
        self._process.kill()
        self._process.wait()
        self._process.stdin.close()


def _has(message, tags):
    return isinstance(tags, dict) and message.pick(*tags) == tuple(tags.values())
