"""What the tests of staff commands share."""

import msgspec

from remate.gateway.stored.records import Round
from support.disk import frames, image
from support.market import PASSWORD

FIRST = " una contraseña = 12 € "


def _rounds(x):
    return (msgspec.msgpack.decode(frame.payload, type=Round) for frame in frames(x))


def journaled(x, *kinds):
    return [command for round_ in _rounds(x) for command in round_.commands if isinstance(command, kinds)]


def facts(x, kind):
    return [fact for round_ in _rounds(x) for fact in round_.facts if isinstance(fact, kind)]


def refusal(x, verb, /, by=None, **names):
    """The refusal's text. Nothing may have changed but the sequence numbers of the link that asked."""
    peer = by or x.ops
    before = state_apart_from(x, peer)
    outcome, answer = peer.try_command(verb, **names)
    assert outcome == "refused", answer
    assert state_apart_from(x, peer) == before
    assert answer["error"].startswith(f"{answer['code']}: ")
    return answer["error"]


def state_apart_from(x, peer):
    state = image(x)
    own = next(link for link in state["links"] if link["settings"]["comp_id"] == peer.comp_id)
    own.update(next_in=0, next_out=0, firsts=[], positions=[])
    return state


def knock(x, link, operator=None, password=PASSWORD, peer=None):
    """Tries a Logon that starts afresh, and leaves. Returns the refusal's code, or None."""
    peer = peer or x.connect(link)
    answer = peer.logon({141: "Y", 554: password.encode()} | ({553: operator} if operator else {}))
    peer.close()
    if answer[35] != "A":
        return answer.code
    x.peers[link] = peer
    return None


def farewell(peer):
    """The code of the Logout that ended this peer's session."""
    last = peer.read_all()[-1]
    assert last[35] == "5"
    return last.code


def utf8(text):
    """Text that a test peer, which writes Latin-1, will send as UTF-8."""
    return text.encode().decode("latin-1")
