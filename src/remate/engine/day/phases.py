"""The phases that a symbol can be in, and the one table of what each allows."""

from enum import Enum
from typing import Final

from remate.engine.refusal import Refusal


class Phase(Enum):
    CLOSED = "closed"
    CANCEL_ONLY = "cancel-only"
    OPENING_AUCTION = "opening-auction"
    CONTINUOUS = "continuous"
    VOLATILITY_AUCTION = "volatility-auction"
    RESUMPTION_AUCTION = "resumption-auction"
    AUCTION = "auction"
    SUSPENDED = "suspended"
    SESSION_SUSPENDED = "session-suspended"
    AFTER_CLOSE = "after-close"
    SECOND_STAGE = "second-stage"
    UNPLACED = "awaiting-placement"


# What a request may be for.
LIMIT: Final = 1
IMMEDIATE: Final = 2
MODIFY: Final = 4
CANCEL: Final = 8
MARKET: Final = 16
BEST_LIMIT: Final = 32
MIDPOINT: Final = 64
CLOSING: Final = 128
CROSS: Final = 256
OFF_BOOK: Final = 512
EXCEPTION: Final = 1024
OFFERING: Final = 2048

ACTION_NAMES: Final = {
    LIMIT: "limit orders",
    IMMEDIATE: "immediate-or-cancel and fill-or-kill orders",
    MODIFY: "changes to orders",
    CANCEL: "cancels",
    MARKET: "market orders",
    BEST_LIMIT: "best-limit orders",
    MIDPOINT: "midpoint orders",
    CLOSING: "at-close and day-VWAP orders",
    CROSS: "crosses",
    OFF_BOOK: "blocks and registrations",
    EXCEPTION: "exception trades",
    OFFERING: "placements, listings and overallotments",
}

_OPENING: Final = LIMIT | MODIFY | CANCEL | OFFERING
# Midpoint and closing orders take no part in an auction: they wait for it to end.
_IN_AUCTION: Final = _OPENING | MIDPOINT | CLOSING

# What each phase allows, and the article behind it.
ALLOWED: Final = {
    Phase.CLOSED: (0, "5.010"),
    Phase.CANCEL_ONLY: (CANCEL | OFFERING, "5.028.01"),
    Phase.OPENING_AUCTION: (_OPENING, "5.028.02"),
    Phase.CONTINUOUS: (sum(ACTION_NAMES), "5.029"),
    Phase.VOLATILITY_AUCTION: (_IN_AUCTION, "5.060"),
    Phase.RESUMPTION_AUCTION: (_IN_AUCTION, "5.060"),
    Phase.AUCTION: (_IN_AUCTION, "5.060"),
    Phase.SUSPENDED: (0, "10.003"),  # not even a cancel
    Phase.SESSION_SUSPENDED: (CANCEL, "10.019"),
    Phase.AFTER_CLOSE: (CANCEL | EXCEPTION, "5.010"),
    Phase.SECOND_STAGE: (CANCEL | EXCEPTION | CLOSING | MODIFY, "5.046"),
    Phase.UNPLACED: (OFFERING, "5.002"),
}

_PUBLIC: Final = {
    Phase.SESSION_SUSPENDED: Phase.SUSPENDED,
    Phase.SECOND_STAGE: Phase.AFTER_CLOSE,
    Phase.UNPLACED: Phase.CLOSED,
}


def allowed_for_futures(phase: Phase) -> int:
    """The lit book alone; and in their second stage, trading at the settlement price (MexDer III.3)."""
    own = LIMIT | IMMEDIATE | MODIFY | CANCEL | MARKET | BEST_LIMIT | CROSS
    return ALLOWED[phase][0] & (own | CLOSING if phase is Phase.SECOND_STAGE else own)


def public_phase(phase: Phase) -> Phase:
    return _PUBLIC.get(phase, phase)


def public_name(phase: Phase) -> str:
    return public_phase(phase).value


def forbid(symbol: str, phase: Phase, action: int) -> Refusal:
    article, what = ALLOWED[phase][1], ACTION_NAMES[action]
    if phase is Phase.SUSPENDED or phase is Phase.SESSION_SUSPENDED:
        subject = symbol if phase is Phase.SUSPENDED else "the session"
        return Refusal("suspended", f"{subject} is suspended, and takes no {what}", article)
    return Refusal("phase", f"{symbol} takes no {what} in the phase {phase.value}", article)
