"""The sandbox's fictional clearing members. All meet their calls until staff give `set-failing`."""

from decimal import Decimal
from typing import Any

from remate.clearing.settings import ClearingMemberSettings, CommissionerSettings, TradingFirmSettings


def _member(name: str, equity: int, fund: int, **terms: Any) -> ClearingMemberSettings:
    return ClearingMemberSettings(
        name,
        automatic_payments=True,
        minimum_equity=Decimal(100_000),
        equity=Decimal(equity),
        fund=Decimal(fund),
        **terms,
    )


CLEARING_MEMBERS = (
    _member("ALFA", equity=1_000_000, fund=300_000),
    _member("BETA", equity=500_000, fund=100_000),
    _member("SLT", equity=300_000, fund=100_000, group="NORTE", firm="DELTA"),
    _member("SLP", equity=100_000, fund=50_000, group="NORTE", firm="GAMA", kind="own-account"),
)
TRADING_FIRMS = (
    TradingFirmSettings("GAMA", clearing_member="SLT", own_clearing_member="SLP"),
    TradingFirmSettings("DELTA", clearing_member="SLT"),
)
COMMISSIONERS = (CommissionerSettings("commissioner-1"),)
