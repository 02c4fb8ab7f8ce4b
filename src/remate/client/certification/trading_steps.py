"""The steps that test what a client makes of its reports."""

from remate.client.certification.examiner import Examiner, check, some_shares


def order(exam: Examiner) -> None:
    exam.answer_to(exam.ask_to_cancel(exam.buy(100)), "4")


def partial_fills(exam: Examiner) -> None:
    entered = exam.buy(1000)
    fills = [some_shares(), some_shares()]
    for shares in fills:
        exam.fill(shares)
    text = "It has been filled in part. Replace it, at the same price, so that 100 shares stay open."
    exam.ask(text, "leave", symbol=exam.symbol, quantity=100)
    replace = exam.expect("member", "G")
    check(replace, {41: entered.message[11]})
    check(replace, {38: sum(fills) + 100}, f"it is the new total, with the {sum(fills)} already filled")
    exam.answer_to(replace, "5")
    exam.ask("Cancel that order.", "cancel", symbol=exam.symbol)
    cancel = exam.expect("member", "F")
    check(cancel, {41: replace.message[11]}, "an order goes by the id of its latest replace")
    exam.answer_to(cancel, "4")


def cancel_race(exam: Examiner) -> None:
    shares = some_shares()
    entered = exam.buy(shares)
    exam.relay.hold()
    cancel = exam.ask_to_cancel(entered, "Cancel that order. A fill will overtake the request.")
    exam.fill(shares)
    exam.relay.release()
    exam.expect("exchange", "9", after=cancel)
    exam.check_holding(shares, "the order was filled before the cancel came, and the cancel was refused")


def suspension(exam: Examiner) -> None:
    entered = exam.buy(100)
    exam.exchange.staff("suspend", symbol=exam.symbol, reason="relevant-event")
    cancel = exam.ask_to_cancel(entered, f"{exam.symbol} is suspended. Try to cancel that order (10.003).")
    exam.expect("exchange", "9", after=cancel)
    exam.exchange.staff("resume", symbol=exam.symbol, scheme="continuous")
    exam.answer_to(exam.ask_to_cancel(entered, "Trading has resumed. Cancel the order if it is open."), "4")


def cancelled_trade(exam: Examiner) -> None:
    exam.buy(1000)
    kept, undone = some_shares(), some_shares()
    trade = exam.fill(undone)
    exam.fill(kept)
    exam.ask("One of its two trades will be cancelled: ExecType(150)=H, with the fill's id in ExecRefID(19).")
    exam.exchange.staff("cancel-trade", trade=trade.message[527], reason="system-failure")
    exam.expect("exchange", "8", lambda message: message[150] == "H")
    exam.check_holding(kept, f"the trade of {undone} was cancelled")
