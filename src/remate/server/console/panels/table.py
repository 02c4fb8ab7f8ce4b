"""Every panel by name. A name is a kind, and for some kinds a colon and a subject: `symbol:AMX B`."""

from collections.abc import Callable

from remate.gateway.state import State
from remate.server.console.panels import clearing, public, staff
from remate.server.console.panels.candles import Candles, Chart
from remate.server.watch.meter import Meter

_PUBLIC = frozenset(("session", "listings", "board", "totals", "index", "symbol", "chart", "notices"))
_QUICK = frozenset(("session", "board", "symbol", "chart"))


def is_public(name: str) -> bool:
    return name.partition(":")[0] in _PUBLIC


def is_slow(name: str) -> bool:
    return name.partition(":")[0] not in _QUICK


class Panels:
    def __init__(self, state: State, meter: Meter) -> None:
        self._state = state
        self._day = state.market.day.today
        self._index = Candles()
        self._charts: dict[str, Chart] = {}
        self._plain: dict[str, Callable[[], object]] = {
            "session": lambda: public.describe_session(state),
            "listings": lambda: public.list_symbols(state.market),
            "totals": lambda: public.count_symbols(state.market),
            "index": lambda: [(row[0], row[4]) for row in self._index.rows],
            "notices": lambda: public.list_notices(state.market, is_for_staff=False),
            "staff-notices": lambda: public.list_notices(state.market, is_for_staff=True),
            "parties": lambda: staff.describe_parties(state),
            "links": lambda: staff.describe_links(state),
            "claims": lambda: staff.list_claims(state),
            "clearing": lambda: clearing.describe_house(state),
            "activity": lambda: staff.list_activity(meter),
        }

    def sample(self) -> None:
        """The state keeps no history of the index, so it is noted as the run goes."""
        market = self._state.market
        if self._day != market.day.today:
            self._day, self._index, self._charts = market.day.today, Candles(), {}
        rows = self._index.rows
        if market.index.worth and (not rows or rows[-1][4] != market.index.points):
            self._index.add(market.tape.now, market.index.points, 0)

    def read(self, name: str) -> object:
        """None if there is no such panel."""
        market, (kind, _, subject) = self._state.market, name.partition(":")
        if name in self._plain:
            return self._plain[name]()
        if kind == "board" and subject.isdecimal():
            return public.describe_board(market, int(subject))
        if kind == "case" and subject.isdecimal():
            return clearing.describe_case(self._state, int(subject))
        if kind == "symbol" and subject in market.instruments:
            return public.describe_symbol(market, market.instruments[subject])
        return self._chart(subject) if kind == "chart" and subject in market.instruments else None

    def _chart(self, symbol: str) -> object:
        figures, chart = self._state.market.instruments[symbol].figures, self._charts.get(symbol)
        if chart is None or chart.figures is not figures:
            chart = self._charts[symbol] = Chart(figures)
        return {"is_whole": chart.catch_up(), "width": chart.candles.width, "candles": chart.candles.rows}
