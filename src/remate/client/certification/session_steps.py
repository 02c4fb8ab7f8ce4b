"""The steps that test the session layer."""

from contextlib import suppress

from remate.client.certification.examiner import Examiner, Failed, check, some_shares
from remate.client.certification.relay import CLOSED, Event

LONGEST_HEARTBEAT = 60


def logon(exam: Examiner) -> None:
    answer = exam.await_logon(f"Log on, with a HeartBtInt(108) of 1 to {LONGEST_HEARTBEAT}.")
    if not 1 <= int(answer.message[108]) <= LONGEST_HEARTBEAT:
        raise Failed(f"HeartBtInt(108) was {answer.message[108]}, and 1 to {LONGEST_HEARTBEAT} was due")


def heartbeats(exam: Examiner) -> None:
    interval = int(exam.logon[108]) if exam.logon else 0
    if not 1 <= interval <= LONGEST_HEARTBEAT:
        raise Failed(f"it needs a HeartBtInt(108) of 1 to {LONGEST_HEARTBEAT}")
    silence = interval * 1.2  # before the exchange sends a TestRequest
    exam.ask(f"Send no order for about {silence:g} s. Keep up your Heartbeats, and answer a TestRequest.")
    exam.relay.hold()
    test = exam.expect("exchange", "1", seconds=2 * interval + 5)
    exam.relay.release()
    wanted = test.message[112]
    answer = exam.expect("member", "0", lambda message: bool(message[112]), after=test, seconds=interval + 5)
    # Some engines put an id of their own in every Heartbeat, and one of those may cross the TestRequest.
    with suppress(Failed):
        answer = exam.expect("member", "0", lambda message: message[112] == wanted, after=test, seconds=1)
    check(answer, {112: wanted}, "a Heartbeat repeats the id of the TestRequest that it answers")
    exam.expect("member", "0", lambda message: message[112] != wanted, seconds=2 * interval + 5)


def gap_in(exam: Examiner) -> None:
    exam.buy(1000)
    exam.ask("A fill will be lost on its way to you. Ask for it again when the next message shows the gap.")
    first, second = some_shares(), some_shares()
    exam.relay.lose_next("exchange", "8")
    lost = exam.fill(first)
    exam.fill(second)
    _await_recovery(exam, lost, lost.message[527])
    exam.check_holding(first + second, "the fill that was sent again counts, and each fill counts once")


def _await_recovery(exam: Examiner, since: Event, trade: str) -> None:
    request = exam.expect("member", "2", after=since)
    asked = f"{request.message[7]} to {request.message[16]}"
    try:
        exam.expect("exchange", "8", lambda m: (m[527], m[43]) == (trade, "Y"), after=request, seconds=5)
    except Failed as failure:
        raise Failed(f"the ResendRequest for {asked} did not fetch the lost fill: {failure}") from None


def gap_out(exam: Examiner) -> None:
    exam.relay.lose_next("member", "D")
    lost = exam.ask_to_buy(100)
    exam.ask("That order was lost on its way. Answer the ResendRequest that your next message brings on.")
    later = exam.ask_to_buy(200)
    request = exam.expect("exchange", "2", after=lost)
    number = lost.message[34]
    again = exam.expect("member", "D4", lambda m: m.kind == "4" or m[34] == number, after=request)
    check(again, {43: "Y"}, "what answers a ResendRequest is marked as a possible duplicate")
    if again.message.kind == "4" and again.message[123] != "Y":
        raise Failed("the SequenceReset had no GapFillFlag(123)=Y: a hard reset can lose messages unseen")
    if again.message.kind == "D":
        check(again, {tag: lost.message[tag] for tag in (11, 55, 54, 38, 44)}, "a resend changes no term")
        exam.answer_to(again, "0")
    # A gap fill may pass over the later order too, which withdraws it.
    if again.message.kind == "D" or again.message[36] == later.message[34]:
        exam.answer_to(later, "0")
    else:
        exam.buy(300)


def duplicate(exam: Examiner) -> None:
    exam.buy(1000)
    exam.ask("A fill will come twice, the second time with PossDupFlag(43)=Y.")
    shares = some_shares()
    exam.exchange.fault("repeat")
    exam.expect("exchange", "8", lambda message: message[43] == "Y", after=exam.fill(shares))
    exam.check_holding(shares, "a possible duplicate of a fill that was read does not count again")


def reconnect(exam: Examiner) -> None:
    exam.buy(1000)
    exam.ask("The connection will drop as your order trades. Log on again with no reset, and fetch the fill.")
    shares, since = some_shares(), len(exam.relay.events)
    exam.exchange.fault("drop", after=0)
    trade = exam.hit(shares)
    drop = exam.relay.find(since, lambda event: event.fate == CLOSED, exam.patience)
    request = exam.expect("member", "A", after=drop)
    if request.message[141] == "Y":
        exam.expect("exchange", "A", after=request)
        raise Failed("the Logon had ResetSeqNumFlag(141)=Y, which threw the unread fill away")
    _await_recovery(exam, exam.expect("exchange", "A", after=request), trade)
    exam.check_holding(shares, "the fill that came while it was away counts")


def logout(exam: Examiner) -> None:
    exam.ask("Log out.", "logout")
    exam.expect("exchange", "5", after=exam.expect("member", "5"))
