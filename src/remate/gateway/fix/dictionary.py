"""The part of FIX 4.4 that incoming messages are checked against. Other tags are ignored."""

from collections.abc import Mapping
from string import ascii_lowercase, ascii_uppercase, digits

from remate.gateway.fix.reader import Dictionary, Shape


def _tags(text: str) -> tuple[int, ...]:
    return tuple(int(word) for word in text.split())


_HEADER = _tags("35 49 56 34 52 43 97 122 50 57 142 143 115 116 144 128 129 145 90 91 212 213 347 369")
_HOPS = {627: (628, 629, 630)}
_SIGNATURE = (93, 89)

_TAGS_BY_FORM = {
    "text": "35 49 56 50 57 142 143 115 116 144 128 129 145 347 628 1 11 15 22 37 41 48 55 58 112 147 164 167"
    " 262 320 324 335 336 372 448 455 523 548 553 554 568 571 584 625 703 710 716 790 909 923 925",
    "char": "21 40 54 59 94 263 269 447 528 530",
    "flag": "43 97 114 123 141 266",
    "integer": "98 108 264 265 371 373 452 559 569 585 709 724 856 836 924",
    "count": "34 369 627 630 7 16 36 45 789 33 146 267 384 386 453 454 552 580 702 802 90 93 95 212 354",
    "decimal": "38 110 111 152 211 704",
    "price": "6 31 44 99 270 332 333 839",
    "timestamp": "52 122 629 42 60 126 168",
    "date": "64 75 432",
    "words": "18 529",
}
FORMS = {tag: form for form, tags in _TAGS_BY_FORM.items() for tag in _tags(tags)}
WRITTEN_FORMS = FORMS | {272: "date", 273: "time"} | dict.fromkeys((341, 342, 344, 345), "timestamp")

_SECURITY_TYPES = """
ABS AMENDED AN BA BN BOX BRADY BRIDGE BUYSELL CB CD CL CMBS CMO COFO COFP CORP CP CPP CS DEFLTED DINP DN DUAL
EUCD EUCORP EUCP EUSOV EUSUPRA FAC FADN FOR FORWARD FUT GO IET LOFC LQN MATURED MBS MF MIO MLEG MPO MPP MPT MT
MTN NONE ONITE OPT PEF PFAND PN PS PZFJ RAN REPLACD REPO RETIRED REV RVLV RVLVTRM SECLOAN SECPLEDGE SPCLA
SPCLO SPCLT STN STRUCT SUPRA SWING TAN TAXA TBA TBILL TBOND TCAL TD TECP TERM TINT TIPS TNOTE TPRN TRAN UST
USTB VRDN WAR WITHDRN XCN XLINKD YANK YCD
"""
_CHOICES = {
    18: digits + ascii_uppercase.replace("T", "") + "abcde",
    21: "123",
    40: "12346789DEGIJKLMP",
    54: "123456789ABCDEFG",
    59: "01234567",
    94: "012",
    167: _SECURITY_TYPES.split(),
    263: "012",
    265: "01",
    269: digits + "ABC",
    528: "AGIPRW",
    529: "123456789A",
    530: "1234567",
    559: "01234",
    569: "01234",
    585: "12345678",
    924: "1234",
}

# Each data field follows its length, and may hold any byte.
_DATA_LENGTHS = {89: 93} | {
    tag: tag - 1 for tag in _tags("91 96 213 349 351 353 355 357 359 361 363 365 446 619 622")
}

_PARTIES = {453: (448, 447, 452, 802), 802: (523,)}
_INSTRUMENT = {454: (455,)}
_SESSIONS = {386: (336, 625)}
_SYMBOLS = {146: (55, 48, 22, 167, 454)} | _INSTRUMENT
_ORDER = _PARTIES | _INSTRUMENT | _SESSIONS


def _shape(
    required: str = "",
    groups: Mapping[int, tuple[int, ...]] | None = None,
    only: str | None = None,
    body_checked: bool = True,
) -> Shape:
    allowed = None if only is None else _tags(required) + _tags(only) + _SIGNATURE
    return Shape((49, 56, 34, 52, *_tags(required)), {**_HOPS, **(groups or {})}, allowed, body_checked)


_TAKEN = {
    "0": _shape(only="112"),
    "1": _shape("112", only=""),
    "2": _shape("7 16", only=""),
    "3": _shape("45", only="371 372 373 58 354 355"),
    "4": _shape("36", only="123"),
    "5": _shape(only="58 354 355"),
    "A": _shape("98 108", {384: (372,)}),
    "C": _shape("164 94 147", _SYMBOLS | {33: (58, 354)}),
    "D": _shape("11 55 54 60 40", _ORDER),
    "F": _shape("41 11 55 54 60", _ORDER),
    "G": _shape("41 11 55 54 60 40", _ORDER),
    "H": _shape("11 55 54", _ORDER),
    "V": _shape("262 263", _SYMBOLS | _SESSIONS | {267: (269,)}),
    "e": _shape("324 55 263", _INSTRUMENT),
    "g": _shape("335 263"),
    "q": _shape("11 530 60", _ORDER),
    "s": _shape("548 552 55 60 40", _ORDER | {552: (54, 11, 1, 38, 152, 528, 529, 58, 354, 453)}),
    "x": _shape("320 559", _INSTRUMENT),
    "AD": _shape("568 569", _ORDER | {580: (75, 60)}),
    "AE": _shape("571", _ORDER | {552: (54, 37, 11, 1, 15, 40, 18, 336, 625, 528, 529, 58, 354, 453)}),
    "AL": _shape("710 709 55", _ORDER | {702: (703, 704)}),
    "AN": _shape("710", _ORDER),
    "BB": _shape("909", _ORDER),
    "AF": _shape("584 585", _ORDER),
    "BE": _shape("923 924 553"),
}
_TYPES = [
    *(letter for letter in digits + ascii_uppercase + ascii_lowercase if letter not in "IOU"),
    *("A" + letter for letter in ascii_uppercase),
    *("B" + letter for letter in "ABCDEFGH"),
]

DICTIONARY = Dictionary(
    FORMS,
    _CHOICES,
    (*_HEADER, 627, *_HOPS[627]),
    _DATA_LENGTHS,
    dict.fromkeys(_TYPES, _shape(body_checked=False)) | _TAKEN,
)
