"""Every setting, with its type, its bounds and its default."""

from decimal import Decimal
from typing import Annotated, Literal

from msgspec import Meta, Struct, field

from remate.clearing.settings import (
    AccountSettings,
    ClearingMemberSettings,
    ClearingRules,
    CommissionerSettings,
    Parties,
    TradingFirmSettings,
)
from remate.engine.listing import Listing
from remate.engine.rules import Almanac, Count, Edition, Name, Positive, Rules, RuleTables, Table

Port = Annotated[int, Meta(ge=0, le=65535)]
Role = Literal["trading", "drop_copy", "market_data", "admin"]
StaffRole = Literal["operate", "look"]

MOST_MESSAGES_A_SECOND = 10_000_000
# The member and the link in whose name the clearing house closes a defaulter's positions.
HOUSE_LINK = "CLEARING.HOUSE"


class ExchangeSettings(Table, frozen=True):
    comp_id: Name = "BMV"
    edition: Edition = "current"
    listings: str = "listings.csv"
    faults: bool = False


class NetworkSettings(Table, frozen=True):
    host: str = "127.0.0.1"
    fix_port: Port = 9880
    http_port: Port = 8880
    http_names: tuple[str, ...] = ()
    tls_certificate: str | None = None
    tls_key: str | None = None
    tls_on_fix_port: bool = True
    contingency_port: Port | None = None
    contingency_host: str | None = None
    max_message_bytes: Annotated[int, Meta(ge=512, le=1 << 20)] = 65_536
    max_pending_connections: Positive = 256
    logon_seconds: Positive = 10
    stall_seconds: Positive = 30
    busy_poll: bool = False


class AccessSettings(Table, frozen=True):
    change_first_password: bool = True
    password_days: Count = 90
    min_password_length: Annotated[int, Meta(ge=1, le=128)] = 12
    max_wrong_passwords: Count = 5


class FilterSettings(Table, frozen=True):
    price_percent: Decimal = Decimal(5)
    max_quantity: Count = 10_000_000
    max_amount: Decimal = Decimal(200_000_000)
    notice_days: Annotated[int, Meta(ge=0, le=30)] = 1


class JournalSettings(Table, frozen=True):
    sync: Literal["always", "never"] = "always"
    snapshot_megabytes: Positive = 128
    nats: tuple[str, ...] = ()
    replicas: Annotated[int, Meta(ge=1, le=5)] = 3
    lease_milliseconds: Annotated[int, Meta(ge=200, le=10_000)] = 1500
    nats_name: Annotated[str, Meta(pattern=r"\A[A-Za-z0-9_-]{1,32}\Z")] = "remate"
    nats_user: str | None = None
    nats_password_env: str | None = None
    nats_ca_file: str | None = None
    nats_certificate: str | None = None
    nats_key: str | None = None


class MemberSettings(Table, frozen=True):
    id: Name
    short_sales: bool = False


class OperatorSettings(Table, frozen=True):
    name: Name
    member: Name | None = None
    role: StaffRole = "operate"


class LinkSettings(Table, frozen=True):
    comp_id: Name
    member: Name | None = None
    role: Role = "trading"
    messages_per_second: Annotated[int, Meta(ge=0, le=MOST_MESSAGES_A_SECOND)] = 1000
    reset_on_logon: bool = False
    reset_daily: bool = False
    cancel_on_disconnect: bool = False
    allowed_addresses: tuple[str, ...] = ()


class Settings(RuleTables, frozen=True):
    """The settings file without its passwords, so that the journal can hold it whole."""

    exchange: ExchangeSettings = field(default_factory=ExchangeSettings)
    network: NetworkSettings = field(default_factory=NetworkSettings)
    access: AccessSettings = field(default_factory=AccessSettings)
    filters: FilterSettings = field(default_factory=FilterSettings)
    journal: JournalSettings = field(default_factory=JournalSettings)
    members: tuple[MemberSettings, ...] = ()
    operators: tuple[OperatorSettings, ...] = ()
    links: tuple[LinkSettings, ...] = ()
    clearing: ClearingRules = field(default_factory=ClearingRules)
    clearing_members: tuple[ClearingMemberSettings, ...] = ()
    trading_firms: tuple[TradingFirmSettings, ...] = ()
    accounts: tuple[AccountSettings, ...] = ()
    commissioners: tuple[CommissionerSettings, ...] = ()

    @property
    def parties(self) -> Parties:
        return Parties(self.clearing_members, self.trading_firms, self.accounts, self.commissioners)

    def rules(self, almanac: Almanac) -> Rules:
        tables = {name: getattr(self, name) for name in RuleTables.__struct_fields__}
        return Rules(edition=self.exchange.edition, holidays=frozenset(almanac.holidays), **tables)


class FirstPassword(Struct, frozen=True):
    """An operator's password as the settings give it: in clear, or as an Argon2 hash."""

    value: str
    hashed: bool = False

    def __repr__(self) -> str:
        return "FirstPassword(...)"


class Configuration(Struct, frozen=True):
    """All that a run starts from, read and checked."""

    settings: Settings
    listings: tuple[Listing, ...]
    passwords: dict[str, FirstPassword]
    notices: tuple[str, ...] = ()
    almanac: Almanac = field(default_factory=Almanac)
    nats_password: FirstPassword | None = None
