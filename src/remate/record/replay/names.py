"""Under other rules, orders, trades and claims get other numbers. This keeps a command on its own target."""

from msgspec.structs import replace

from remate.engine.orders.order import Order
from remate.gateway.state import State
from remate.gateway.stored import records

# The staff's names that hold a number, and the series that it is from.
_NUMBERED = {"order": "order", "trade": "trade", "claim": "file", "action": "file"}


class Gone(Exception):
    """What the command is about does not exist in the replay."""


class Names:
    def __init__(self, recorded: State, replayed: State) -> None:
        """The two are still alike."""
        self._recorded, self._replayed = recorded, replayed
        tape, blotters = replayed.tape, replayed.directory.blotters.values()
        self._shared = {"order": tape.orders, "trade": tape.trades, "file": replayed.market.day.files.numbers}
        self._numbers: dict[str, dict[int, int]] = {"trade": {}, "file": {}}
        self._orders = {order.id: order for blotter in blotters for order in blotter.open_orders()}
        self._recorded_ids: dict[int, int] = {}

    def pair_orders(self, recorded: Order, replayed: Order) -> None:
        self._orders[recorded.id] = replayed
        self._recorded_ids[replayed.id] = recorded.id

    def pair(self, series: str, recorded: int, replayed: int) -> None:
        self._numbers[series][recorded] = replayed

    def recorded_order(self, replayed: int) -> int:
        """Negative for an order that only the replay took."""
        return replayed if replayed <= self._shared["order"] else self._recorded_ids.get(replayed, -replayed)

    def translate(self, command: records.Command) -> records.Command:
        """Call before either state has had it. Raises Gone."""
        if isinstance(command, records.StaffCommand):
            names = {name: self._staff_value(name, value) for name, value in command.arguments.items()}
            return replace(command, arguments=names)
        self._check_parties(command)
        if isinstance(command, records.ClaimStep):
            if command.trade:
                return replace(command, trade=self._number("trade", command.trade))
            return replace(command, order=self._number("order", command.order))
        if isinstance(command, records.Cancel | records.Replace):
            return self._aim(command)
        return command

    def _aim(self, request: records.Cancel | records.Replace) -> records.Cancel | records.Replace:
        """A member names an order by the ids that it was told, which the replay would have told otherwise."""
        order = self._recorded.directory.blotters[request.link].find(request.former_id)
        if order is None:
            return replace(request, order_id="")
        twin = self._orders.get(order.id)
        if twin is None:
            raise Gone(f"order {order.id} was refused")
        former_id = twin.client_id if order.client_id == request.former_id else request.former_id
        is_right = request.order_id in ("", str(order.id))
        return replace(request, former_id=former_id, order_id="" if is_right else "0")

    def _check_parties(self, command: records.Command) -> None:
        symbol = getattr(command, "symbol", "")
        if symbol and symbol not in self._replayed.market.instruments:
            raise Gone(f"{symbol} is not listed")
        link = getattr(command, "link", "")
        if link and link not in self._replayed.directory.links:
            raise Gone(f"there is no link {link}")
        is_access = not isinstance(command, records.Request) and hasattr(command, "operator")
        if is_access and getattr(command, "operator", "") not in self._replayed.directory.operators:
            raise Gone("there is no such operator")

    def _staff_value(self, name: str, value: str) -> str:
        if name not in _NUMBERED or not (value.isascii() and value.isdigit()):
            return value
        return str(self._number(_NUMBERED[name], int(value), name))

    def _number(self, series: str, recorded: int, name: str = "") -> int:
        if recorded <= self._shared[series]:
            return recorded
        if series == "order":
            number = self._orders[recorded].id if recorded in self._orders else 0
        else:
            number = self._numbers[series].get(recorded, 0)
        if not number:
            raise Gone(f"there is no counterpart of {name or series} {recorded}")
        return number
