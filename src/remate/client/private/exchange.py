"""A private exchange, with its clock, its staff and a counterparty in the caller's hands."""

import weakref
from contextlib import ExitStack
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self
from zoneinfo import ZoneInfo

from remate.client.client import Client
from remate.client.login import Login
from remate.client.private.files import Listings, Tables, merge, operator_of, write_files
from remate.client.private.process import HOST, Process
from remate.client.terms import MARKET_ZONE, code, read_time

_OWN, _COUNTERPARTY, _STAFF = "ALFA1", "BETA-CLI", "OPS-CLI"
_HELPER = {"reset_on_logon": True, "messages_per_second": 0}
_LINKS: Tables = {
    _OWN: {"member": "ALFA"},
    "ALFA2": {"member": "ALFA"},
    "ALFA-MD": {"member": "ALFA", "role": "market_data", "reset_on_logon": True},
    "BETA1": {"member": "BETA"},
    "OPS1": {"role": "admin"},
    _COUNTERPARTY: {"member": "BETA", **_HELPER},
    _STAFF: {"role": "admin", **_HELPER},
}
_LISTINGS: Listings = {
    "AMX B": {"close": "20.00", "liquidity": "high"},
    "WALMEX *": {"close": "50.00", "liquidity": "high"},
    "BOLSA A": "40.00",
    "NAFTRAC ISHRS": {"close": "60.00", "kind": "etf"},
    "AAPL *": {"close": "5000.00", "kind": "sic"},
}


class PrivateExchange:
    """Runs from its creation until `close`, or the end of a `with` block. It leaves no files behind."""

    def __init__(
        self,
        *,
        at: datetime | str = "2026-12-21T09:00:00",
        speed: float = 0,
        listings: Listings = _LISTINGS,
        settings: Tables | None = None,
        links: Tables | None = None,
        folder: Path | str | None = None,
    ) -> None:
        """`settings` and `links` hold keys of the settings file, by table and by CompID.

        Its temporary folder is made inside `folder`, if one is given.
        """
        self._links, settings = merge(_LINKS, links or {}), settings or {}
        self._target = str(settings.get("exchange", {}).get("comp_id", "BMV"))
        self._clients: dict[str, Client] = {}
        self._at, self._speed = _spell(at), speed
        with ExitStack() as stack:
            temporary = stack.enter_context(TemporaryDirectory(prefix="remate-", dir=folder))
            self._folder = Path(temporary).absolute()
            self._passwords = write_files(self._folder, listings, settings, self._links)
            self._process = Process(self._folder, self._at, speed)
            stack.callback(self._process.kill)
            self._cleanup = stack.pop_all()
        self._finalize = weakref.finalize(self, self._cleanup.close)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._finalize()
        for client in self._clients.values():
            client.logout()

    def restart(self) -> None:
        """Kills the process, and starts it again on the same data and ports."""
        self._process.kill()
        for client in self._clients.values():
            client.logout()
        self._process = Process(self._folder, self._at, self._speed, self._process.ports)
        self._cleanup.callback(self._process.kill)

    @property
    def http_url(self) -> str:
        return f"http://{HOST}:{self._process.ports[1]}"

    @property
    def log(self) -> str:
        return self._process.log

    def login(self, link: str = _OWN) -> Login:
        operator = operator_of(code(self._links, link))
        return Login(HOST, self._process.ports[0], link, self._target, operator, self._passwords[operator])

    def client(self, link: str = _OWN) -> Client:
        """The link's client. Once its session has ended, a new one that carries on its numbers."""
        former = self._clients.get(link)
        if former is None or not former.is_connected:
            login = self.login(link)
            numbers = former.numbers if former and not self._links[link].get("reset_on_logon") else None
            self._clients[link] = Client(
                link,
                login.username,
                login.password,
                host=login.host,
                port=login.port,
                target=login.target,
                numbers=numbers,
                heartbeat=0,  # it may be idle for as long as a test, or a debugger, likes
            )
        return self._clients[link]

    @property
    def counterparty(self) -> Client:
        return self.client(_COUNTERPARTY)

    def staff(self, verb: str, /, **names: object) -> dict[str, Any]:
        return self.client(_STAFF).command(verb, **names)

    def fault(self, kind: str, link: str = _OWN, **names: object) -> None:
        self.staff("fault", link=link, kind=kind, **names)

    @property
    def now(self) -> datetime:
        staff = self.client(_STAFF)
        # A symbol's status has the time to the millisecond, where a staff answer has whole seconds.
        return read_time(staff.ask("e", 324, [(55, staff.securities()[0].symbol), (263, 0)])[-1][60])

    def set_clock(self, to: datetime | str) -> None:
        """Returns once all that falls due on the way has happened. "15:00" is a time of today."""
        self.staff("set-clock", to=_spell(to))

    def advance(self, **span: float) -> None:
        """Takes the keywords of `timedelta`."""
        self.set_clock(self.now + timedelta(**span))


def _spell(moment: datetime | str) -> str:
    if isinstance(moment, str):
        return moment
    local = moment.astimezone(ZoneInfo(MARKET_ZONE)) if moment.tzinfo else moment
    return local.replace(tzinfo=None).isoformat(timespec="milliseconds")
