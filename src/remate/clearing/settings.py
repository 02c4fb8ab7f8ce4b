"""The clearing tables of the settings file. Amounts are pesos; opening ones are paid in once, on joining."""

from datetime import time
from decimal import Decimal
from typing import Annotated, Literal

from msgspec import Meta

from remate.engine.rules import Count, Name, Table

Few = Annotated[int, Meta(ge=1, le=120)]


class UnderlyingRules(Table, frozen=True):
    """One underlying's departures from the general figures."""

    symbol: str
    margin_percent: Decimal | None = None
    position_limit: Count | None = None


class ClearingRules(Table, frozen=True):
    margin_percent: Decimal = Decimal(15)
    spread_percent: Decimal = Decimal(3)
    haircut_percent: Decimal = Decimal(25)
    fund_percent: Decimal = Decimal(10)
    fund_minimum: Decimal = Decimal(0)
    equity_percent: Decimal = Decimal(4)
    credit_percent: Decimal = Decimal(100)
    delivery_penalty_percent: Decimal = Decimal(1)
    close_out_percent: Decimal = Decimal(5)
    position_limit: Count = 20_000
    call_time: time = time(10)
    delivery_time: time = time(13)
    hedge_proof_days: Few = 1
    ratification_days: Few = 5
    publications: Few = 3
    publication_days: Few = 5
    holdback_months: Few = 6
    automatic_payments: bool = True
    house_equity: Decimal = Decimal(0)
    house_non_liquid: Decimal = Decimal(0)
    max_accounts_per_firm: Count = 200_000
    keep_trade_days: Few = 5
    keep_case_days: Few = 30
    underlyings: tuple[UnderlyingRules, ...] = ()


class Holding(Table, frozen=True):
    symbol: str
    shares: Count


class ClearingMemberSettings(Table, frozen=True):
    """A Socio Liquidador. `firm` is the trading firm whose own account is this member's."""

    id: Name
    kind: Literal["third-party", "own-account"] = "third-party"
    group: Name | None = None
    firm: Name | None = None
    automatic_payments: bool = False
    minimum_equity: Decimal = Decimal(0)
    credit_line: Decimal = Decimal(0)
    equity: Decimal = Decimal(0)
    securities: tuple[Holding, ...] = ()
    non_liquid: Decimal = Decimal(0)
    exchange_shares: Decimal = Decimal(0)
    fund: Decimal = Decimal(0)


class TradingFirmSettings(Table, frozen=True):
    """Asigna's Operador: an exchange member, not the person who logs on."""

    id: Name
    clearing_member: Name | None = None
    own_clearing_member: Name | None = None
    capital: Decimal = Decimal(0)


class AccountSettings(Table, frozen=True):
    """`name` is an order's Account(1). The account that bears its firm's name is the firm's own."""

    name: Name
    firm: Name
    kind: Literal["client", "group"] = "client"
    client: Name | None = None
    global_account: Name | None = None
    port_to: Name | None = None
    cash: Decimal = Decimal(0)
    securities: tuple[Holding, ...] = ()


class CommissionerSettings(Table, frozen=True):
    """A Comisionado de Ejecución (928). One who stops meeting 929 or 930 is made ineligible."""

    id: Name
    eligible: bool = True


class Parties(Table, frozen=True):
    clearing_members: tuple[ClearingMemberSettings, ...] = ()
    trading_firms: tuple[TradingFirmSettings, ...] = ()
    accounts: tuple[AccountSettings, ...] = ()
    commissioners: tuple[CommissionerSettings, ...] = ()
