from enum import Enum


class Style(Enum):
    """The types of 5.029, and a leg of a trade that its member reports."""

    LIMIT = "limit"
    MARKET = "market"
    PROTECTED = "market-with-protection"
    MARKET_TO_LIMIT = "market-to-limit"
    BEST_ACTIVE = "best-limit-active"
    BEST_PASSIVE = "best-limit-passive"
    BEST_OPPOSITE = "best-limit-opposite"
    MIDPOINT = "midpoint"
    AT_CLOSE = "at-close"
    DAY_VWAP = "day-vwap"
    REPORTED = "reported"
