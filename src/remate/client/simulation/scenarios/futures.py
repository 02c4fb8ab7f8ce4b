"""A series' last day, and a clearing member's default."""

from contextlib import suppress
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from remate.client.errors import Refused
from remate.client.simulation.scenarios.stage import Derailed, Stage, pesos, scaled

_SHARE, _ROOT = "BOLSA A", "BOL "
_HOUR, _MINUTE = 23, 56  # trades from 23:55 on set the settlement price


def expiry(stage: Stage) -> None:
    _reinstate(stage)
    before = _list_series(stage)
    symbol = min(before, key=before.__getitem__)
    stage.say(f"{symbol} is the nearest future on {_SHARE}. The clock moves to its last day.")
    stage.go_to(before[symbol].replace(hour=14))
    price = stage.price(symbol)
    _trade(stage, symbol, 50, price, buyer="CALM")
    stage.say(f"CALM buys 50 contracts from RASH at {price}. Both hold them to the end.")
    stage.go_to_tomorrow(0, 1)
    [series] = stage.show(what="positions", symbol=symbol)["series"]
    stage.say(f"{symbol} has expired at {series['price']}, the close of {_SHARE} (MexDer IV.5).")
    stage.say(f"The series rolls: {', '.join(_list_series(stage).keys() - before.keys())} is listed.")
    stage.go_to(datetime.fromisoformat(series["delivery"]) + timedelta(minutes=1))
    stage.await_clearing(lambda: not stage.show(what="positions", symbol=symbol)["total"], "the delivery")
    shares = series["open_interest"] * series["size"]
    paid = pesos(shares * Decimal(series["price"]))
    delivery = f"{shares:,} shares of {_SHARE} move against {paid}"
    stage.say(f"Delivery: {delivery}, and no position is left (MexDer IV.2).")


def default(stage: Stage) -> None:
    series = _list_series(stage)
    symbol = max(series, key=series.__getitem__)
    price = _take_a_position(stage, symbol)
    stage.staff.command("set-failing", party="RASH")
    fallen = scaled(price, "0.7")
    _trade(stage, symbol, 1, fallen, buyer="CALM")
    stage.say(f"RASH stops paying, and {symbol} falls 30% to {fallen}.")
    stage.go_to_tomorrow(9)
    calls = stage.await_clearing(lambda: stage.show(what="calls", member="RASH")["calls"], "the call")
    call = max(calls, key=lambda each: Decimal(each["amount"]))
    stage.say(f"The day is settled. RASH is called for {pesos(call['amount'])}, due at {call['due'][11:16]}.")
    stage.go_to(datetime.fromisoformat(call["due"]) + timedelta(minutes=1))
    case = stage.await_clearing(lambda: _open_cases(stage), "the case")[-1]["case"]
    stage.say(f"The call is missed, which opens case {case} (Asigna 922).")
    _intervene(stage, case, symbol, fallen)


def _take_a_position(stage: Stage, symbol: str) -> Decimal:
    _reinstate(stage)
    # With these, each playing costs the other members' fund little, however often it is played.
    stage.staff.command("deposit", holder="RASH", pot="equity", amount=400_000)
    stage.staff.command("deposit", holder="CALM", pot="fund", amount=200_000)
    if stage.now.hour == _HOUR:
        stage.go_to_tomorrow(0, 1)
    stage.go_to(stage.now.replace(hour=_HOUR, minute=_MINUTE, second=0))
    price = stage.price(symbol)
    _trade(stage, symbol, 1000, price, buyer="RASH")
    stage.say(f"RASH, which clears for itself, buys 1,000 {symbol} at {price}. The clock moves on a day.")
    stage.go_to_tomorrow(_HOUR, _MINUTE)
    margin = stage.await_clearing(
        lambda: Decimal(stage.show(what="accounts", account="RASH")["cash"]), "the margin"
    )
    stage.say(f"It has met its call, and has {pesos(margin)} at the clearing house.")
    return price


def _intervene(stage: Stage, case: int, symbol: str, price: Decimal) -> None:
    stage.calm.order("buy", 1000, symbol, price)
    stage.staff.command("declare-default", case=case, commissioner="commissioner-1")
    stage.say(
        "Staff declare the default and name a commissioner. CALM's bid takes the close-out (Asigna 921)."
    )
    stage.staff.command("ratify-intervention", case=case, votes=5, seats=7)
    stage.await_clearing(lambda: _is_covered(stage, case), "the cover of the loss")
    stage.say("The committee ratifies the intervention. The loss goes down the waterfall:")
    for layer in stage.show(case=case)["waterfall"]:
        if Decimal(layer["paid"]):
            stage.say(f"  {pesos(layer['paid'])}: {layer['what']} ({layer['article']})")
    stage.staff.command("conclude-case", case=case)
    _reinstate(stage)
    stage.say(f"The loss is covered. Case {case} is concluded, and RASH is let back in (Asigna 920 and 927).")


def _is_covered(stage: Stage, case: int) -> bool:
    """If the fund must be rebuilt, the members have until their calls are due."""
    record = stage.show(case=case)
    if record["waiting"] == "calls" and (calls := stage.show(what="calls")["calls"]):
        stage.go_to(datetime.fromisoformat(calls[-1]["due"]) + timedelta(minutes=1))
    return bool(record["stage"] == "covered")


def _reinstate(stage: Stage) -> None:
    with suppress(Refused):  # it may not be barred
        stage.staff.command("readmit", party="RASH")
    stage.staff.command("set-failing", party="RASH", failing="no")


def _open_cases(stage: Stage) -> list[dict[str, Any]]:
    return [case for case in stage.show(what="cases", member="RASH")["cases"] if case["stage"] == "open"]


def _list_series(stage: Stage) -> dict[str, datetime]:
    """The last day of each series that is trading."""
    entries = [entry for part in stage.rash.ask("x", 320, [(559, 4)]) for entry in part.group(55)]
    days = {each[55]: datetime.fromisoformat(each[541]) for each in entries if each[55].startswith(_ROOT)}
    return {symbol: day for symbol, day in days.items() if stage.rash.phase(symbol) == "continuous"}


def _trade(stage: Stage, symbol: str, contracts: int, price: Decimal, buyer: str) -> None:
    buying, selling = (stage.rash, stage.calm) if buyer == "RASH" else (stage.calm, stage.rash)
    selling.order("sell", contracts, symbol, price)
    if buying.order("buy", contracts, symbol, price).left:
        raise Derailed(f"another member's order in {symbol} took the trade")
