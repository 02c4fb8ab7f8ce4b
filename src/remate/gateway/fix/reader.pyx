"""Cuts a byte stream into FIX messages and checks them against a dictionary. See reader.pyi."""

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_DecodeLatin1
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memchr, memcmp, memcpy, memset

include "values.pxi"

cdef enum:
    SOH = 1
    TAGS = 1024  # above every tag of FIX 4.4
    LAST_STANDARD_TAG = 956
    LONGEST_PREAMBLE = 40  # 8=...|9=...|
    TRAILER = 7  # 10=nnn|
    MOST_REQUIRED = 16
    USUAL_FIELDS = 24

cdef enum:  # SessionRejectReason(373)
    SOUND = -1
    INVALID_TAG = 0
    TAG_MISSING = 1
    TAG_NOT_FOR_TYPE = 2
    NO_VALUE = 4
    WRONG_VALUE = 5
    WRONG_FORMAT = 6
    INVALID_TYPE = 11
    TAG_REPEATED = 13
    OUT_OF_ORDER = 14
    GROUP_OUT_OF_ORDER = 15
    WRONG_COUNT = 16

ctypedef struct Field:
    int tag
    int start
    int size


class TooLarge(Exception):
    pass


include "shapes.pxi"
include "picks.pxi"
include "message.pxi"


@cython.final
cdef class Reader:
    cdef Dictionary dictionary
    cdef bytes buffer
    cdef Py_ssize_t at, limit
    cdef bint seeking_trailer
    cdef readonly int64_t garbled

    def __cinit__(self, Dictionary dictionary not None, int limit):
        self.dictionary = dictionary
        self.limit = limit
        self.buffer = b""

    def __len__(self):
        return len(self.buffer) - self.at

    def feed(self, bytes data not None):
        self.buffer = self.buffer[self.at:] + data if self.at < len(self.buffer) else data
        self.at = 0

    def next(self):
        cdef const char* start
        cdef Py_ssize_t left, body, length, end
        cdef Message message
        while not self.seeking_trailer or self.skip_trailer():
            start = PyBytes_AS_STRING(self.buffer) + self.at
            left = len(self.buffer) - self.at
            body = read_preamble(start, left, &length)
            if body == 0:
                return None
            if body < 0:
                self.skip_junk()
                continue
            end = body + length
            if end + TRAILER > self.limit:
                raise TooLarge(length)
            if left < end + TRAILER:
                return None
            if not has_checksum(start, end):
                # A wrong length spoils all up to the first trailer at or after the declared end.
                self.garbled += 1
                self.at += end - 1
                self.seeking_trailer = True
                continue
            self.at += end + TRAILER
            message = self.split(start, body, end)
            if message is not None:
                self.check(message)
                return message
            self.garbled += 1
        return None

    cdef bint skip_trailer(self) except -1:
        cdef Py_ssize_t found = self.buffer.find(b"\x0110=", self.at)
        self.seeking_trailer = found < 0
        self.at = max(self.at, len(self.buffer) - 3) if found < 0 else found + 4
        return found >= 0

    cdef int skip_junk(self) except -1:
        cdef Py_ssize_t found = self.buffer.find(b"8=FIX", self.at + 1)
        self.garbled += 1
        self.at = max(self.at + 1, len(self.buffer) - 4) if found < 0 else found
        return 0

    cdef Message split(self, const char* start, int body, int end):
        """Finds the fields of the body. None if they are not tag=value, or MsgType is not the first."""
        cdef Message message = Message.__new__(Message)
        cdef int at, tag = 0, size
        cdef const short* length_of = self.dictionary.length_of
        cdef Field* field
        message.make_room(USUAL_FIELDS)
        message.raw = PyBytes_FromStringAndSize(start, end)
        message.data = PyBytes_AS_STRING(message.raw)
        message.is_fix44 = not memcmp(start, b"8=FIX.4.4\x01", 10)
        message.fault = SOUND
        at = body
        while at < end:
            if message.count == USUAL_FIELDS:
                message.make_room(USUAL_FIELDS + message.raw.count(b"\x01", at))
            field = &message.fields[message.count]
            at = field.start = read_tag(start, at, &tag)
            if at < 0:
                return None
            field.tag = tag
            size = self.data_size(message, field, end) if 0 < tag < TAGS and length_of[tag] else -1
            if size < 0:
                size = <const char*>memchr(start + at, SOH, end - at) - start - at
            field.size = size
            at += size + 1
            message.count_field()
        return message if message.count and message.fields[0].tag == 35 else None

    cdef int data_size(self, Message message, Field* field, int end) noexcept:
        """The stated size of a data field, which may hold any byte; -1 if it has none."""
        cdef int64_t size = -1
        cdef Field* before = field - 1
        if not message.count or before.tag != self.dictionary.length_of[field.tag]:
            return -1
        read_integer(message.data + before.start, before.size, &size)
        if 0 <= size < end - field.start and message.data[field.start + size] == SOH:
            return size
        message.blame(WRONG_VALUE, before.tag)
        return -1

    cdef int check(self, Message message) except -1:
        cdef Field* field = message.find(34)
        if not (field and read_integer(message.data + field.start, field.size, &message.seq)):
            message.seq = -1
        field = message.find(52)
        if not (field and read_time(message.data + field.start, field.size, &message.sending_time)):
            message.sending_time = -1
        field = message.find(43)
        message.poss_dup = field != NULL and field.size == 1 and message.data[field.start] == c"Y"
        field = message.fields
        message.kind = name_of(message.data + field.start, field.size)
        message.is_application = field.size != 1 or not memchr(b"012345A", message.data[field.start], 7)
        shape = self.dictionary.shapes.get(message.kind)
        if shape is None:
            message.blame(INVALID_TYPE, 35)
            return 0
        return self.check_fields(message, <Shape?>shape)

    cdef int check_fields(self, Message message, Shape shape) except -1:
        cdef char seen[TAGS]
        cdef bint in_body = False
        cdef Field* field = message.fields
        cdef Field* stop = field + message.count
        cdef int i, tag, role
        memset(seen, 0, TAGS)
        while field < stop and message.fault == SOUND:
            tag = field.tag
            role = shape.roles[tag] if 0 < tag < TAGS else INVALID if tag <= 0 or shape.closed else 0
            if role & INVALID:
                message.blame(INVALID_TAG, tag)
            elif role & HEADER and in_body:
                message.blame(OUT_OF_ORDER, tag)
            elif role & FOREIGN:
                message.blame(TAG_NOT_FOR_TYPE, tag)
            elif not field.size:
                message.blame(NO_VALUE, tag)
            elif role & KNOWN:
                if seen[tag] and not seen[shape.group_of[tag]]:
                    message.blame(TAG_REPEATED, tag)
                seen[tag] = True
                if role & CONSTRAINED:
                    self.check_value(message, field)
                if role & COUNTS:
                    check_group(message, field - message.fields, shape.opener[tag])
            in_body = in_body or not role & HEADER
            field += 1
        for i in range(shape.required_count):
            if not (seen[shape.required[i]] or message.find(shape.required[i])):
                message.blame(TAG_MISSING, shape.required[i])
        return 0

    cdef inline int check_value(self, Message message, Field* field) except -1:
        cdef char form = self.dictionary.form[field.tag]
        cdef const char* text = message.data + field.start
        if not has_form(form, text, field.size):
            message.blame(WRONG_FORMAT, field.tag)
        elif self.dictionary.has_choices[field.tag] and not self.dictionary.is_letter_of(field, text):
            choices, value = <frozenset>self.dictionary.choices[field.tag], name_of(text, field.size)
            if not (choices.issuperset(value.split(" ")) if form == WORDS else value in choices):
                message.blame(WRONG_VALUE, field.tag)
        return 0


cdef inline int read_tag(const char* start, int at, int* tag) noexcept:
    """Where the value starts; -1 unless a number of up to nine characters and "=" come first."""
    cdef bint negative = start[at] == c"-"
    cdef int first = at + negative, stop = first
    cdef unsigned int number = 0
    while is_digit(start[stop]):
        number = number * 10 + start[stop] - c"0"
        stop += 1
    tag[0] = -number if negative else number
    return stop + 1 if first < stop <= at + 9 and start[stop] == c"=" else -1


cdef void check_group(Message message, int at, int opener) noexcept:
    cdef Field* count = &message.fields[at]
    cdef int64_t stated = -1
    cdef int i, found = 0
    read_integer(message.data + count.start, count.size, &stated)
    for i in range(at + 1, message.count):
        if message.fields[i].tag == count.tag:
            break
        found += message.fields[i].tag == opener
    if found != stated:
        message.blame(WRONG_COUNT, count.tag)
    elif found and message.fields[at + 1].tag != opener:
        message.blame(GROUP_OUT_OF_ORDER, count.tag)


cdef Py_ssize_t read_preamble(const char* start, Py_ssize_t left, Py_ssize_t* length) noexcept:
    """Where the body starts, after 8=FIX...|9=n|; 0 if more bytes are needed; -1 if no message starts here."""
    cdef Py_ssize_t at = 5, digits, stop = min(left, LONGEST_PREAMBLE)
    cdef Py_ssize_t short = 0 if left < LONGEST_PREAMBLE else -1
    if memcmp(start, b"8=FIX", min(left, 5)):
        return -1
    while at < stop and start[at] != SOH:
        if start[at] == c"=":
            return -1
        at += 1
    if at + 3 > stop:
        return short
    if memcmp(start + at, b"\x019=", 3):
        return -1
    at = digits = at + 3
    length[0] = 0
    while at < stop and is_digit(start[at]):
        length[0] = min(length[0] * 10 + start[at] - c"0", 10_000_000_000)
        at += 1
    if at == stop:
        return short
    return at + 1 if at > digits and start[at] == SOH else -1


cdef bint has_checksum(const char* start, Py_ssize_t end) noexcept:
    cdef unsigned char total = 0
    cdef Py_ssize_t i
    if memcmp(start + end - 1, b"\x0110=", 4) or start[end + TRAILER - 1] != SOH:
        return False
    for i in range(end):
        total += <unsigned char>start[i]
    return read_digits(start + end + 3, 3) == total
