"""The steps of a default. Each answers with the case as it stands once its close-outs are in the book."""

from collections.abc import Callable
from typing import Final

from remate.clearing.safety.facade import SafetyNet
from remate.engine.day import phases
from remate.engine.orders.checks import check_phase
from remate.engine.prices import MAX_PRICE, show_price
from remate.engine.refusal import Refusal
from remate.gateway.orders.filters import check_grid
from remate.gateway.staff.verb import YES_NO, Answer, Name, Values, Verb, refuse_if
from remate.gateway.staff.verbs.clearing.parties import PARTY
from remate.gateway.staff.verbs.clearing.views import describe_case, read_case
from remate.gateway.state import State

Act = Callable[[SafetyNet, int, int, Values], Refusal | None]

_CASE: Final = Name("case", "its number")


def _step(name: str, summary: str, article: str, act: Act, *names: Name) -> Verb:
    def run(state: State, values: Values) -> Answer:
        keeper = state.keeper
        now, case = keeper.catch_up(), read_case(state, values)
        refuse_if(act(keeper.clearing.safety_net, now, case.number, values))
        keeper.attend()
        return describe_case(case)

    return Verb(name, summary, f"Asigna {article}", run, [_CASE, *names], is_grave=True)


def _open_case(state: State, values: Values) -> Answer:
    clearing, party, cause = state.keeper.clearing, values.text("party"), values.text("cause")
    number = clearing.safety_net.open_case(
        state.keeper.catch_up(), party, values.text("ground").upper(), cause
    )
    refuse_if(number)
    assert isinstance(number, int)
    return describe_case(clearing.state.cases[number])


def _declare(net: SafetyNet, now: int, case: int, values: Values) -> Refusal | None:
    commissioner, receiver = values.text("commissioner") or None, values.text("receiver") or None
    documents = [name.strip() for name in values.text("documents").split(";") if name.strip()]
    return net.declare(now, case, values.operator, commissioner, receiver, documents)


def _ratify(net: SafetyNet, now: int, case: int, values: Values) -> Refusal | None:
    votes, seats = values.integer("votes", 0, 1000), values.integer("seats", 1, 1000)
    return net.ratify(now, case, values.operator, votes, seats)


def _price_closing(state: State, values: Values) -> Answer:
    keeper, series, price = state.keeper, values.instrument(), values.pesos("price")
    now, case = keeper.catch_up(), read_case(state, values)
    if not 0 < price <= MAX_PRICE:
        values.refuse("bad-value", f"the price must be above zero, and at most {show_price(MAX_PRICE)}")
    refuse_if(check_grid(series, 0, price) or check_phase(series, phases.LIMIT))
    refuse_if(keeper.clearing.safety_net.note_limit(now, case.number, values.operator, series.symbol, price))
    keeper.close_outs.reprice(keeper.clearing, case.number, series.symbol, price)
    keeper.attend()
    return describe_case(case)


def _readmit(state: State, values: Values) -> Answer:
    refuse_if(state.keeper.clearing.safety_net.readmit(state.keeper.catch_up(), values.text("party")))
    return {"party": values.text("party"), "barred": False}


VERBS: Final[list[Verb]] = [
    Verb(
        "open-case",
        "Open a case on a ground other than a missed call, which opens its own.",
        "Asigna 922",
        _open_case,
        [PARTY, Name("ground", "the fraction of 922 or 922.01, such as VII"), Name("cause", "what happened")],
    ),
    _step(
        "dismiss-case",
        "End an open case with no default. What is still owed is called again.",
        "904",
        lambda net, now, case, values: net.dismiss(now, case, values.operator),
    ),
    _step(
        "declare-default",
        "Bar the defaulter from futures, cancel its futures orders, and start its sequence.",
        "904",
        _declare,
        Name("commissioner", "from the register; an intervention needs one", ""),
        Name("receiver", "the clearing member for sound clients who named none", ""),
        Name("documents", "the names of the supporting documents, between semicolons", ""),
    ),
    _step(
        "appoint-commissioner",
        "Appoint or replace a case's commissioner.",
        "928",
        lambda net, now, case, values: net.appoint(now, case, values.operator, values.text("commissioner")),
        Name("commissioner", "from the register"),
    ),
    _step(
        "ratify-intervention",
        "Record the committee's ratification, which takes two thirds of its seats.",
        "915",
        _ratify,
        Name("votes", "in favour"),
        Name("seats", "all of the committee's"),
    ),
    _step(
        "decide-case",
        "Answer a case that waits for the credit line, or for the committee (908 IV, 909 IV).",
        "908 IV",
        lambda net, now, case, values: net.decide(
            now, case, values.operator, values.flag("approved"), values.text("minute")
        ),
        Name("approved", "the decision", None, YES_NO),
        Name("minute", "the committee's minute", ""),
    ),
    _step(
        "defer-closing",
        "Take a case's close-out orders out of the books until a time.",
        "921",
        lambda net, now, case, values: net.defer(now, case, values.moment("until"), values.text("reason")),
        Name("until", "as 2026-12-21T12:00:00, or 12:00 for today; a time that has passed ends a deferral"),
        Name("reason", "the commissioner's"),
    ),
    Verb(
        "price-closing",
        "Give a case's close-out orders in one series another limit, for this session.",
        "Asigna 921",
        _price_closing,
        [_CASE, Name("symbol", "the series"), Name("price", "the new limit")],
        is_grave=True,
    ),
    _step(
        "use-penalties",
        "Put the penalties collected towards a case's shortfall.",
        "905",
        lambda net, now, case, values: net.use_penalties(now, case, values.operator),
    ),
    _step(
        "conclude-case",
        "End a covered case. An intervened member gets its surplus back, and stays barred.",
        "920",
        lambda net, now, case, values: net.conclude(now, case, values.operator, values.flag("revoked")),
        Name("revoked", "yes if the committee revokes the intervention: all trade again (927)", "no", YES_NO),
    ),
    Verb(
        "readmit", "Let a party trade futures again once its case is over.", "Asigna 927", _readmit, [PARTY]
    ),
]
