"""Writes FIX messages into one growing buffer. See writer.pyi."""

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_CheckExact, PyBytes_FromStringAndSize, PyBytes_GET_SIZE
from cpython.long cimport PyLong_CheckExact
from cpython.object cimport PyObject
from cpython.sequence cimport PySequence_Fast_ITEMS
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from cpython.unicode cimport PyUnicode_1BYTE_KIND, PyUnicode_CheckExact, PyUnicode_DATA
from cpython.unicode cimport PyUnicode_GET_LENGTH, PyUnicode_KIND
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy, memmove
from libc.time cimport gmtime_r, time_t, tm

cdef enum:
    SOH = 1
    TAGS = 1024
    PREAMBLE = 16  # 8=FIX.4.4|9=nnn| in the usual case of three digits
    SLACK = 64  # room for a tag, a number, time or short text, and a separator
    KEPT = 1 << 20  # a buffer that grew past this is given back
    STAMP = 21  # YYYYMMDD-HH:MM:SS.mmm

cdef enum:
    PRICE = 1
    TIMESTAMP
    DATE
    TIME

cdef dict FORMS = {"price": PRICE, "timestamp": TIMESTAMP, "date": DATE, "time": TIME}

ctypedef struct Stamp:
    int64_t millis
    char text[STAMP]


cdef bytes _pairs = b"".join([b"%02d" % pair for pair in range(100)])
cdef const char* PAIRS = _pairs
# Eight bytes for each tag: "tag=", and last its size.
cdef bytes _openings = b"".join([b"%-7b%c" % (b"%d=" % tag, len(str(tag)) + 1) for tag in range(TAGS)])
cdef const char* OPENINGS = _openings


cdef inline char* put_digits(char* out, uint64_t value, int width) noexcept:
    cdef int left = width
    while left >= 2:
        left -= 2
        memcpy(out + left, PAIRS + value % 100 * 2, 2)
        value //= 100
    if left:
        out[0] = c"0" + value % 10
    return out + width


cdef inline char* put_number(char* out, uint64_t value) noexcept:
    cdef int width = 1
    cdef uint64_t bound = 10
    if value < 10:
        out[0] = c"0" + value
        return out + 1
    while value >= bound:  # a value is at most 2**63, so the bound never overflows
        bound *= 10
        width += 1
    return put_digits(out, value, width)


cdef inline char* put_price(char* out, uint64_t value) noexcept:
    cdef int fraction = value % 10_000
    out = put_number(out, value // 10_000)
    out[0] = c"."
    put_digits(out + 1, fraction, 4)
    return out + 5 - (fraction % 10 == 0) - (fraction % 100 == 0)


cdef inline char* put_tag(char* out, unsigned int tag) noexcept:
    if tag < TAGS:
        memcpy(out, OPENINGS + 8 * tag, 8)
        return out + OPENINGS[8 * tag + 7]
    out = put_number(out, tag)
    out[0] = c"="
    return out + 1


cdef inline char* end_field(char* out) noexcept:
    out[0] = SOH
    return out + 1


cdef inline char* put_text(char* out, unsigned int tag, str text) except NULL:
    """Text stays text: it can neither end its field nor leave Latin-1."""
    if PyUnicode_KIND(text) != PyUnicode_1BYTE_KIND:
        return put_narrowed(out, tag, text)
    return put_letters(out, tag, <const char*>PyUnicode_DATA(text), PyUnicode_GET_LENGTH(text))


cdef char* put_narrowed(char* out, unsigned int tag, str text) except NULL:
    cdef bytes narrowed = text.encode("latin-1", "replace")
    return put_letters(out, tag, narrowed, len(narrowed))


cdef inline char* put_letters(char* out, unsigned int tag, const char* letters, Py_ssize_t size) noexcept:
    cdef Py_ssize_t i
    out = put_tag(out, tag)
    for i in range(size):
        out[i] = c" " if letters[i] == SOH else letters[i]
    return end_field(out + size)


cdef inline const char* spell(Stamp* stamp, int64_t micros) except NULL:
    if micros >= 0 and micros // 1000 == stamp.millis:
        return stamp.text
    return spell_anew(stamp, micros)


cdef const char* spell_anew(Stamp* stamp, int64_t micros) except NULL:
    cdef time_t seconds = micros // 1_000_000
    cdef tm parts
    if micros < 0 or not gmtime_r(&seconds, &parts) or parts.tm_year > 9999 - 1900:
        raise ValueError(f"{micros} is no time that FIX can spell")
    stamp.millis = micros // 1000
    memcpy(stamp.text, b"YYYYMMDD-HH:MM:SS.mmm", STAMP)
    put_digits(stamp.text, (parts.tm_year + 1900) * 10_000 + (parts.tm_mon + 1) * 100 + parts.tm_mday, 8)
    put_digits(stamp.text + 9, parts.tm_hour, 2)
    put_digits(stamp.text + 12, parts.tm_min, 2)
    put_digits(stamp.text + 15, parts.tm_sec, 2)
    put_digits(stamp.text + 18, stamp.millis % 1000, 3)
    return stamp.text


@cython.final
cdef class Writer:
    cdef char* buffer
    cdef readonly Py_ssize_t size
    cdef Py_ssize_t capacity
    cdef char form[TAGS]
    cdef bytes route
    cdef Stamp sent, other

    def __cinit__(self, forms, bytes sender not None, bytes target not None):
        for tag, form in forms.items():
            if 0 < tag < TAGS:
                self.form[<int>tag] = FORMS.get(form, 0)
        self.route = b"49=%b\x0156=%b\x01" % (sender, target)
        self.sent.millis = self.other.millis = -1

    def __dealloc__(self):
        PyMem_Free(self.buffer)

    def add(self, str kind not None, int64_t seq, int64_t now, list fields not None):
        cdef Py_ssize_t start = self.size
        cdef char* out = self.room(PREAMBLE + len(kind) + len(self.route) + 3 * SLACK) + PREAMBLE
        out = put_text(out, 35, kind)
        memcpy(out, PyBytes_AS_STRING(self.route), len(self.route))
        out = put_tag(end_field(put_number(put_tag(out + len(self.route), 34), seq)), 52)
        memcpy(out, spell(&self.sent, now), STAMP)
        self.size = end_field(out + STAMP) - self.buffer
        try:
            self.put_fields(fields)
            self.finish(start)
        except BaseException:
            self.size = start
            raise

    def add_again(self, bytes message not None, int64_t now):
        cdef Py_ssize_t body = message.index(b"\x0135=") + 1
        cdef Py_ssize_t time = message.index(b"\x0152=") + 4
        cdef bytes first_sent = message[time:time + STAMP]
        # A peer refuses an OrigSendingTime after the SendingTime, as it would be if the clock was set back.
        cdef bytes sent = max(first_sent, spell(&self.sent, now)[:STAMP])
        cdef bytes again = b"%b%b\x0143=Y\x01122=%b" % (message[body:time], sent, message[time:len(message) - 7])
        cdef Py_ssize_t start = self.size
        memcpy(self.room(PREAMBLE + len(again)) + PREAMBLE, PyBytes_AS_STRING(again), len(again))
        self.size += PREAMBLE + len(again)
        self.finish(start)

    def encode(self, list fields not None):
        cdef Py_ssize_t start = self.size
        try:
            self.put_fields(fields)
            return PyBytes_FromStringAndSize(self.buffer + start, self.size - start)
        finally:
            self.size = start

    def take(self):
        data = PyBytes_FromStringAndSize(self.buffer, self.size)
        self.size = 0
        if self.capacity > KEPT:
            PyMem_Free(self.buffer)
            self.buffer = NULL
            self.capacity = 0
        return data

    cdef inline char* room(self, Py_ssize_t wanted) except NULL:
        cdef char* grown
        if self.size + wanted + SLACK > self.capacity:
            grown = <char*>PyMem_Realloc(self.buffer, 2 * (self.size + wanted + SLACK))
            if not grown:
                raise MemoryError
            self.buffer = grown
            self.capacity = 2 * (self.size + wanted + SLACK)
        return self.buffer + self.size

    cdef int finish(self, Py_ssize_t start) except -1:
        """Puts the preamble before the body that began at `start`, and the checksum after it."""
        cdef char preamble[SLACK]
        cdef Py_ssize_t length = self.size - start - PREAMBLE, used, i
        cdef unsigned char total = 0
        cdef const unsigned char* message
        self.room(0)
        memcpy(preamble, b"8=FIX.4.4\x019=", 12)
        used = put_number(preamble + 12, length) - preamble + 1
        preamble[used - 1] = SOH
        if used != PREAMBLE:
            memmove(self.buffer + start + used, self.buffer + start + PREAMBLE, length)
        memcpy(self.buffer + start, preamble, used)
        self.size = start + used + length
        message = <const unsigned char*>self.buffer + start
        for i in range(used + length):
            total += message[i]
        self.size = end_field(put_digits(put_tag(self.room(0), 10), total, 3)) - self.buffer
        return 0

    cdef int put_fields(self, list fields) except -1:
        cdef Py_ssize_t count = len(fields), i, size
        cdef PyObject** items = PySequence_Fast_ITEMS(fields)
        cdef PyObject* value
        cdef char* out = self.room(count // 2 * SLACK)
        if count % 2:
            raise ValueError("fields come as tag, value, tag, value")
        for i in range(0, count, 2):
            value = items[i + 1]
            if PyLong_CheckExact(<object>value):
                out = self.put_integer(out, <Py_ssize_t><object>items[i], <object>value)
            elif PyUnicode_CheckExact(<object>value):
                size = PyUnicode_GET_LENGTH(<object>value)
                if size:
                    out = put_text(self.widen(out, size, count - i), <Py_ssize_t><object>items[i], <str>value)
            elif PyBytes_CheckExact(<object>value):
                size = PyBytes_GET_SIZE(<object>value)
                out = <char*>memcpy(self.widen(out, size, count - i), PyBytes_AS_STRING(<object>value), size) + size
            elif <object>value is not None:
                raise TypeError(f"tag {fields[i]} cannot hold a {type(fields[i + 1]).__name__}")
        self.size = out - self.buffer
        return 0

    cdef inline char* widen(self, char* out, Py_ssize_t size, Py_ssize_t items_left) except NULL:
        """Makes room for a value that the slack does not hold, and for the fields after it."""
        if size <= SLACK // 2:
            return out
        self.size = out - self.buffer
        return self.room(size + items_left // 2 * SLACK)

    cdef inline char* put_integer(self, char* out, unsigned int tag, int64_t value) except NULL:
        cdef char form = self.form[tag] if tag < TAGS else 0
        cdef uint64_t magnitude = value
        cdef const char* stamp
        out = put_tag(out, tag)
        if form >= TIMESTAMP:
            stamp = spell(&self.other, value)
            if form == TIME:
                return end_field(<char*>memcpy(out, stamp + 9, STAMP - 9) + STAMP - 9)
            return end_field(<char*>memcpy(out, stamp, STAMP) + (8 if form == DATE else STAMP))
        if value < 0:
            out[0] = c"-"
            out += 1
            magnitude = -magnitude
        return end_field(put_price(out, magnitude) if form == PRICE else put_number(out, magnitude))
