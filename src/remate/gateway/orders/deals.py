"""Applies a reported trade to the market: every check first, then the change."""

from remate.engine.instrument import Instrument
from remate.engine.orders import entry, short_sales
from remate.engine.orders.checks import check_phase
from remate.engine.orders.order import Duration, Order, Side
from remate.engine.orders.reported.block import check_block
from remate.engine.orders.reported.deal import Deal
from remate.engine.orders.reported.table import PROCEDURES
from remate.engine.orders.style import Style
from remate.engine.orders.terms import Terms
from remate.engine.refusal import Refusal
from remate.gateway.orders.filters import check_grid
from remate.gateway.state import State
from remate.gateway.stored.records import ReportTrade


def apply_deal(state: State, request: ReportTrade) -> Refusal | None:
    market, blotter = state.market, state.directory.blotters[request.link]
    instrument, procedure = market.instruments[request.symbol], PROCEDURES[request.kind]
    legs = []
    for leg in request.legs:
        terms = Terms(
            Style.REPORTED, short=leg.short, cross_id=request.client_id, counterparty=request.counterparty
        )
        stated = (leg.client_id, leg.account, instrument.symbol, leg.side, leg.quantity, request.price)
        legs.append(Order(blotter.owner, *stated, Duration.DAY, terms))
    refusal = check_phase(instrument, procedure.action)
    for order in legs:
        refusal = refusal or _check_leg(state, instrument, request, order)
    if refusal is None:
        refusal = (
            _propose(state, instrument, legs[0])
            if len(legs) == 1
            else _cross(state, instrument, request, legs)
        )
    if refusal is None:
        for order in legs:
            blotter.spend(order.client_id, order)
    return refusal


def _check_leg(state: State, instrument: Instrument, request: ReportTrade, leg: Order) -> Refusal | None:
    procedure = PROCEDURES[request.kind]
    return (
        state.desk.check_member(leg)
        or short_sales.check(instrument, leg)
        or check_grid(instrument, leg.quantity, leg.limit if procedure.is_on_tick else 0)
        or (state.desk.filters.check(instrument, leg) if procedure.is_filtered else None)
        or (None if instrument.underlying is None else state.keeper.check(leg))
    )


def _propose(state: State, instrument: Instrument, leg: Order) -> Refusal | None:
    refusal = check_block(instrument, leg.quantity, leg.price)
    if refusal is None:
        entry.enter(state.market, instrument, leg)
    return refusal


def _cross(state: State, instrument: Instrument, request: ReportTrade, legs: list[Order]) -> Refusal | None:
    buy, sell = legs if legs[0].side is Side.BUY else legs[::-1]
    deal, procedure = Deal(request.kind, buy, sell, request.start, request.end), PROCEDURES[request.kind]
    refusal = procedure.check(instrument, deal)
    if refusal is None:
        for leg in legs:
            entry.accept(state.market, leg)
        procedure.execute(state.market, instrument, deal)
        entry.settle(state.market, instrument)
    return refusal
