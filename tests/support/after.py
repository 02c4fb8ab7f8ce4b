"""A market with an index, warrants and drop copies, and the messages that follow a trade."""

from decimal import Decimal

from support.market import AMX
from support.peer import new_id

CALL, PUT = "AMX712E DC1", "AMX712E DP1"
WEDNESDAY = "2026-12-23"
LISTINGS = f"""symbol,kind,close,liquidity,index_shares,avg_volume,underlying,strike,ratio,right
AMX B,share,20.00,high,1000,500000,,,,
BOLSA A,share,40.00,,500,,,,,
SWING *,share,100.00,,,,,,,
{CALL},warrant,2.00,,,,AMX B,18.00,0.5,
{PUT},warrant,2.00,,,,AMX B,25.00,,put
"""
LINKS = {"ALFA9": {"member": "ALFA", "role": "drop_copy"}, "GAMA9": {"member": "GAMA", "role": "drop_copy"}}
SWING = "SWING *"
ASK, CONFIRM, DECLINE, ERROR = 0, 2, 3, 6  # TradeReportType(856)


def claim(peer, step, fill=None, tags=None):
    """Returns the TradeCaptureReportAck."""
    fields = {571: new_id(), 487: 1, 856: step, 527: fill and fill[527], 58: "a slip"} | (tags or {})
    return next(m for m in peer.ask("AE", fields) if m[35] in ("AR", "3", "j"))


def cancel(x, fill, reason="system-failure", **names):
    return x.ops.command("cancel-trade", trade=fill[527], reason=reason, **names)


def capture(peer, tags=None, more=()):
    peer.sync()
    return peer.ask("AD", [*({568: new_id(), 569: 0} | (tags or {})).items(), *more])


def exercise(peer, quantity, symbol=CALL, tags=None):
    fields = {710: new_id(), 709: 1, 712: 1, 1: "7", 55: symbol, 702: 1, 703: "EX", 704: quantity}
    return peer.ask("AL", fields | (tags or {}))[-1]


def heard(peer, kind, exec_type=None):
    peer.sync()
    return [m for m in peer.seen if m[35] == kind and exec_type in (None, m[150])]


def headlines(peer):
    return [message[148] for message in heard(peer, "B")]


def reference(x, symbol=AMX):
    return Decimal(x.gama.status(symbol)[31])


def index(x):
    """Its level, and its latest close."""
    return x.gama.figure("3", "IPC"), x.gama.figure("5", "IPC")
