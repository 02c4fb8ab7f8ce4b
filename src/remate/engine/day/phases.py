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


# What a request may be for.
LIMIT: Final = 1
IMMEDIATE: Final = 2
MODIFY: Final = 4
CANCEL: Final = 8

ACTION_NAMES: Final = {
    LIMIT: "limit orders",
    IMMEDIATE: "immediate-or-cancel and fill-or-kill orders",
    MODIFY: "changes to orders",
    CANCEL: "cancels",
}

_IN_AUCTION: Final = LIMIT | MODIFY | CANCEL

# What each phase allows, and the article behind it.
ALLOWED: Final = {
    Phase.CLOSED: (0, "5.010"),
    Phase.CANCEL_ONLY: (CANCEL, "5.028.01"),
    Phase.OPENING_AUCTION: (_IN_AUCTION, "5.028.02"),
    Phase.CONTINUOUS: (_IN_AUCTION | IMMEDIATE, "5.029"),
    Phase.VOLATILITY_AUCTION: (_IN_AUCTION, "5.060"),
    Phase.RESUMPTION_AUCTION: (_IN_AUCTION, "5.060"),
    Phase.AUCTION: (_IN_AUCTION, "5.060"),
    Phase.SUSPENDED: (0, "10.003"),  # not even a cancel
    Phase.SESSION_SUSPENDED: (CANCEL, "10.019"),
    Phase.AFTER_CLOSE: (CANCEL, "5.010"),
}


def public_name(phase: Phase) -> str:
    return "suspended" if phase is Phase.SESSION_SUSPENDED else phase.value


def forbid(symbol: str, phase: Phase, action: int) -> Refusal:
    article, what = ALLOWED[phase][1], ACTION_NAMES[action]
    if phase is Phase.SUSPENDED or phase is Phase.SESSION_SUSPENDED:
        subject = symbol if phase is Phase.SUSPENDED else "the session"
        return Refusal("suspended", f"{subject} is suspended, and takes no {what}", article)
    return Refusal("phase", f"{symbol} takes no {what} in the phase {phase.value}", article)
