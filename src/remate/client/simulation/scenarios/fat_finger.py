"""A sale at a mistyped price, its error claim, and the trade's cancellation."""

from decimal import Decimal

from remate.client.errors import Refused
from remate.client.simulation.scenarios.stage import Derailed, Stage, pesos, scaled

_SYMBOL = "CHDRAUI B"  # of low liquidity, so an error of 8% is inside its dynamic range


def fat_finger(stage: Stage) -> None:
    stage.require_phase(_SYMBOL, "continuous")
    price = stage.price(_SYMBOL)
    wrong = scaled(price, "0.92")
    stage.calm.order("buy", 30_000, _SYMBOL, wrong)
    stage.say(f"{_SYMBOL} trades at {price}. CALM leaves a bid far below, for 30,000 at {wrong}.")
    stage.say(f"A trader at RASH means to sell 2,000 at {price}, and types 200,000 at {wrong}.")
    _slip_past_the_filter(stage, wrong)
    sale = stage.rash.order("sell", 200_000, _SYMBOL, wrong, tif="ioc")
    if not sale.fills:
        raise Derailed("the sale met no bid")
    worst = max(sale.fills, key=lambda fill: (-fill.price, fill.quantity))
    stage.say(
        f"The order sweeps the book. Its last trade, number {worst.trade}, is {worst.quantity:,} at "
        f"{worst.price}: {pesos(worst.quantity * worst.price)}, {1 - worst.price / price:.0%} too low."
    )
    claim = stage.rash.claim_error(worst.trade, "The price and the quantity were mistyped").number
    stage.say(f"RASH claims an error over FIX, within its 15 minutes. It is claim {claim} (5.087).")
    stage.staff.command("review-claim", claim=claim)
    stage.say("Staff put the trade under review, and the market is told.")
    [fee] = stage.staff.command("decide-claim", claim=claim, decision="cancel")["fees"]
    stage.say(
        f"Staff cancel trade {worst.trade}, and both sides get 150=H. {fee['member']} owes a fee of "
        f"{pesos(fee['pesos'])}. Its trades within 5% of the market stand (5.085.01)."
    )


def _slip_past_the_filter(stage: Stage, price: Decimal) -> None:
    try:
        stage.rash.order("sell", 200_000, _SYMBOL, price, tif="fok")
    except Refused as refusal:
        stage.say(f"The exchange refuses it. {refusal.text}")
    stage.lift_price_filter()
    stage.say("But suppose that staff have lifted RASH's price filter, as they do now. The order goes in.")
