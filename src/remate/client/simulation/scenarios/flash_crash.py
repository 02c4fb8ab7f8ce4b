"""A fall that meets each of the market's brakes in turn, and the recovery."""

from datetime import datetime, timedelta
from decimal import Decimal

from remate.client.simulation.scenarios.stage import Derailed, Stage, scaled

_FIRST, _SECOND = "GMEXICO B", "ALSEA *"
_PESOS = 5_000_000  # more than the market makers bid in any one symbol
_LAST_HOUR = 23


def flash_crash(stage: Stage) -> None:
    _find_a_live_breaker(stage)
    shares = {security.symbol for security in stage.rash.securities() if security.kind in ("share", "cpo")}
    prices = {
        row["symbol"]: Decimal(row["reference"])
        for row in stage.show(what="symbols")["symbols"]
        if row["symbol"] in shares and row["phase"] == "continuous" and Decimal(row["reference"]) > 1
    }
    for symbol in (_FIRST, _SECOND):
        stage.require_phase(symbol, "continuous")
    level = _index_level(stage)
    stage.say(f"{_describe_index(stage)} An algorithm at RASH, whose price filter is lifted, starts to sell.")
    _break_the_dynamic_range(stage, prices[_FIRST])
    _break_the_static_range(stage)
    others = {symbol: price for symbol, price in prices.items() if symbol != _SECOND}
    _trip_the_breaker(stage, others, Decimal("0.905") / level)
    _recover(stage, prices)


def _find_a_live_breaker(stage: Stage) -> None:
    now = stage.now
    notices = [each for each in stage.show(what="notices")["notices"] if each["time"] >= f"{now:%Y-%m-%d}"]
    if now.hour >= _LAST_HOUR or any("circuit-breaker" in notice["text"] for notice in notices):
        stage.go_to_tomorrow(9)
        stage.say("The circuit breaker acts once a day, and not near the close. So the clock moves on a day.")


def _sell_off(stage: Stage, symbol: str, price: Decimal) -> None:
    stage.rash.order("sell", 3 * int(_PESOS / price), symbol, price)
    stage.calm.order("buy", int(_PESOS / price), symbol, price)


def _break_the_dynamic_range(stage: Stage, price: Decimal) -> None:
    stage.lift_price_filter()
    _sell_off(stage, _FIRST, scaled(price, "0.93"))
    stage.require_phase(_FIRST, "volatility-auction")
    stage.say(f"It sweeps the bids of {_FIRST} past the dynamic range: a volatility auction (10.009.01).")
    stage.skip(minutes=2)
    stage.say(f"Two minutes on, the auction takes {_FIRST} from {price} to {stage.price(_FIRST)}.")


def _break_the_static_range(stage: Stage) -> None:
    stage.lift_price_filter()
    limit = Decimal(stage.show(symbol=_SECOND)["static_low"])
    stage.rash.order("sell", int(_PESOS / limit), _SECOND, scaled(limit, "0.99"))
    stage.require_phase(_SECOND, "suspended")
    stage.say(f"It offers {_SECOND} below the static limit of {limit}. The symbol is suspended (10.008).")


def _trip_the_breaker(stage: Stage, prices: dict[str, Decimal], factor: Decimal) -> None:
    for symbol, price in prices.items():
        _sell_off(stage, symbol, scaled(price, factor))
    auctions = sum(row["phase"] == "volatility-auction" for row in stage.show(what="symbols")["symbols"])
    stage.say(f"Now it sells {len(prices)} symbols at once, and {auctions} go into volatility auctions.")
    stage.skip(minutes=2)
    session = stage.show()
    if session["suspended_for"] != "circuit-breaker":
        raise Derailed(f"the circuit breaker did not act. {_describe_index(stage)}")
    stage.say(f"{_describe_index(stage)} The circuit breaker suspends the session for 15 minutes (10.022).")
    cancelled = stage.staff.command("cancel-orders", member="RASH")["cancelled"]
    stage.say(f"Staff cancel the {cancelled} orders that RASH has left (5.074 VI).")
    stage.go_to(datetime.fromisoformat(session["suspended_until"]) + timedelta(seconds=1))


def _recover(stage: Stage, prices: dict[str, Decimal]) -> None:
    for symbol, price in prices.items():
        stage.require_phase(symbol, "resumption-auction")
        stage.calm.order("buy", 2 * int(_PESOS / price), symbol, price)
        stage.rash.order("sell", int(_PESOS / price), symbol, price)
    stage.say("The session resumes by auction, and buyers come back (10.025).")
    stage.skip(minutes=2)
    stage.calm.cancel_all()
    stage.say(f"Continuous trading is back. {_describe_index(stage)}")


def _index_level(stage: Stage) -> Decimal:
    """As a part of its previous close."""
    session = stage.show()
    return Decimal(session["index"]) / Decimal(session["index_previous_close"])


def _describe_index(stage: Stage) -> str:
    return f"The index is at {_index_level(stage) - 1:+z.1%} on the day."
