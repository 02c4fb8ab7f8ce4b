"""What only staff see, in the words of `show`."""

from remate.engine.after.unsettled import find_trade
from remate.engine.times import SECOND
from remate.gateway.session.link import Link
from remate.gateway.staff import parties
from remate.gateway.staff.verb import Answer
from remate.gateway.staff.verbs.trades import describe_claim, describe_trade
from remate.gateway.state import State
from remate.server.watch.meter import Meter

_CLAIMS = 50
_TRADES_A_CLAIM = 10


def describe_parties(state: State) -> Answer:
    directory = state.directory
    return {
        "members": list(directory.members),
        "links": [link.comp_id for link in directory.listed_links()],
        "operators": [parties.describe_operator(directory, each) for each in directory.operators.values()],
    }


def describe_links(state: State) -> Answer:
    links = [_describe_link(state, link) for link in state.directory.listed_links()]
    return {"seconds": state.post.steady / SECOND, "links": links}


def list_claims(state: State) -> list[Answer]:
    """The open ones first, and of those the oldest."""
    market = state.market
    claims = sorted(market.day.files.claims, key=lambda c: (0, c.number) if c.is_open else (1, -c.number))
    described = []
    for claim in claims[:_CLAIMS]:
        numbers = claim.trades[:_TRADES_A_CLAIM] if claim.is_open else []
        trades = [describe_trade(trade) for number in numbers if (trade := find_trade(market, number))]
        more = {"is_open": claim.is_open, "end": claim.due // SECOND, "count": len(claim.trades)}
        described.append(describe_claim(claim) | more | {"rows": trades})
    return described


def list_activity(meter: Meter) -> list[Answer]:
    return [
        {"time": time // SECOND, "event": event, "facts": {key: str(value) for key, value in facts.items()}}
        for time, event, facts in reversed(meter.recent)
    ]


def _describe_link(state: State, link: Link) -> Answer:
    caller = state.directory.callers.get(link.comp_id)
    return parties.describe_link(state.directory, link) | {
        "received": link.received,
        "sent": link.sent,
        "refusals": link.refusals,
        "is_behind": caller is not None and caller.session.outlet.is_ready,
    }
