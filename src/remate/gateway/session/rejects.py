"""Session-level Rejects (3) and BusinessMessageRejects (j)."""

from typing import Final

from remate.engine.refusal import Refusal
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.session.link import Link

FIX: Final = "FIX 4.4"

TAG_MISSING: Final = 1
WRONG_VALUE: Final = 5
WRONG_COMP_ID: Final = 9
WRONG_TIME: Final = 10
OTHER: Final = 99

_FAULTS: Final = {
    0: ("invalid-tag", "tag {} is not in FIX 4.4"),
    TAG_MISSING: ("tag-missing", "tag {} is required"),
    2: ("tag-not-for-type", "tag {} does not belong in this message type"),
    4: ("no-value", "tag {} has no value"),
    WRONG_VALUE: ("wrong-value", "the value of tag {} is out of range"),
    6: ("wrong-format", "the value of tag {} is not in the format that FIX gives it"),
    WRONG_COMP_ID: ("comp-id", "SenderCompID and TargetCompID must be those of the Logon"),
    WRONG_TIME: ("sending-time", "tag {} must be UTC, within 120 s of real time and not before tag 122"),
    11: ("invalid-type", "tag {} names no message type"),
    13: ("tag-repeated", "tag {} appears more than once"),
    14: ("out-of-order", "header tag {} comes after a body tag"),
    15: ("group-order", "the group counted by tag {} does not begin with its first field"),
    16: ("group-count", "tag {} does not match the number of entries that follow"),
    OTHER: ("logged-on", "the link is logged on, and only a Logon with 141=Y may follow"),
}

# OnBehalfOf and DeliverTo change places in an answer.
_REVERSED: Final = {115: 128, 116: 129, 144: 145, 128: 115, 129: 116, 145: 144}


def describe(reason: int, culprit: int) -> Refusal:
    code, sentence = _FAULTS[reason]
    return Refusal(code, sentence.format(culprit), FIX)


def reject(link: Link, message: Message, reason: int, culprit: int) -> None:
    fields = _route_back(message)
    fields += [tag.REF_SEQ_NUM, message.seq]
    fields += [tag.REF_TAG_ID, None if reason in (WRONG_COMP_ID, OTHER) else culprit]
    fields += [tag.REF_MSG_TYPE, message.kind[:8], tag.SESSION_REJECT_REASON, reason]
    refusal = describe(reason, culprit)
    link.count_refusal(refusal.code)
    link.send("3", [*fields, tag.TEXT, str(refusal)])


def reject_business(link: Link, message: Message, reason: int, refusal: Refusal) -> None:
    fields = _route_back(message)
    fields += [tag.REF_SEQ_NUM, message.seq, tag.REF_MSG_TYPE, message.kind]
    fields += [tag.BUSINESS_REJECT_REF_ID, message.text(message.first_of(_REQUEST_IDS))]
    link.count_refusal(refusal.code)
    link.send("j", [*fields, tag.BUSINESS_REJECT_REASON, reason, tag.TEXT, str(refusal)])


_REQUEST_IDS: Final = (
    tag.CL_ORD_ID,
    tag.MD_REQ_ID,
    tag.SECURITY_REQ_ID,
    tag.SECURITY_STATUS_REQ_ID,
    tag.TRAD_SES_REQ_ID,
    tag.MASS_STATUS_REQ_ID,
    tag.EMAIL_THREAD_ID,
    tag.USER_REQUEST_ID,
    tag.TRADE_REQUEST_ID,
    tag.TRADE_REPORT_ID,
    tag.POS_REQ_ID,
)


def _route_back(message: Message) -> list[object]:
    fields: list[object] = []
    for incoming, outgoing in _REVERSED.items():
        fields += [outgoing, message.text(incoming)]
    return fields
