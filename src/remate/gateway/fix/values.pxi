# The forms of FIX values, read from raw bytes. Part of reader.pyx.

cdef enum:
    TEXT = 1
    CHAR
    FLAG
    INTEGER
    COUNT
    DECIMAL
    PRICE
    TIMESTAMP
    DATE
    WORDS

FORMS = ("text", "char", "flag", "integer", "count", "decimal", "price", "timestamp", "date", "words")

cdef int64_t HUGE_VALUE = 10**18
cdef int64_t FINE_VALUE = -HUGE_VALUE - 1
HUGE = HUGE_VALUE
TOO_FINE = FINE_VALUE

cdef enum:
    STAMP = 21

cdef char last_stamp[STAMP]
cdef int64_t last_micros = 0
memcpy(last_stamp, b"19700101-00:00:00.000", STAMP)


cdef inline bint is_digit(char c) noexcept:
    return c"0" <= c <= c"9"


cdef inline int64_t read_digits(const char* text, int size) noexcept:
    """The number that the digits spell, capped at HUGE; -1 if one is no digit."""
    cdef int64_t value = 0
    cdef int i
    for i in range(size):
        if not is_digit(text[i]):
            return -1
        value = value * 10 + (text[i] - c"0") if value < HUGE_VALUE // 10 else HUGE_VALUE
    return value


cdef inline bint read_integer(const char* text, int size, int64_t* value) noexcept:
    cdef bint negative = size > 0 and text[0] == c"-"
    cdef int64_t magnitude = read_digits(text + negative, size - negative)
    if size == negative or not 0 <= magnitude < HUGE_VALUE:
        return False
    value[0] = -magnitude if negative else magnitude
    return True


cdef bint read_fixed(const char* text, int size, int64_t* value) noexcept:
    """A plain decimal, in ten-thousandths. No exponent, no plus sign and no float."""
    cdef bint negative = size > 0 and text[0] == c"-"
    cdef int point = -1, decimals = 0, i
    cdef int64_t magnitude = 0
    cdef bint too_fine = False
    for i in range(negative, size):
        if text[i] == c"." and point < 0:
            point = i
        elif not is_digit(text[i]):
            return False
        elif decimals == 4:
            too_fine = too_fine or text[i] != c"0"
        else:
            magnitude = magnitude * 10 + (text[i] - c"0") if magnitude < HUGE_VALUE // 10 else HUGE_VALUE
            decimals += point >= 0
    for i in range(decimals, 4):
        magnitude = magnitude * 10 if magnitude < HUGE_VALUE // 10 else HUGE_VALUE
    value[0] = FINE_VALUE if too_fine and magnitude < HUGE_VALUE else -magnitude if negative else magnitude
    return size > negative + (point >= 0)


cdef bint read_date(const char* text, int64_t* days) noexcept:
    """YYYYMMDD, as days since 1970."""
    cdef int64_t year = read_digits(text, 4), month = read_digits(text + 4, 2), day = read_digits(text + 6, 2)
    cdef bint leap = year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)
    cdef int64_t longest = 28 + leap if month == 2 else 30 + (month + month // 8) % 2
    if year < 1 or not 1 <= month <= 12 or not 1 <= day <= longest:
        return False
    # Counting the year from March puts the leap day last.
    year -= month <= 2
    days[0] = year * 365 + year // 4 - year // 100 + year // 400
    days[0] += (153 * ((month + 9) % 12) + 2) // 5 + day - 719_469
    return True


cdef inline bint read_time(const char* text, int size, int64_t* micros) noexcept:
    """Most times are of the same millisecond as the one before."""
    global last_micros
    if size == STAMP and not memcmp(text, last_stamp, STAMP):
        micros[0] = last_micros
        return True
    if not parse_time(text, size, micros):
        return False
    if size == STAMP:
        memcpy(last_stamp, text, STAMP)
        last_micros = micros[0]
    return True


cdef bint parse_time(const char* text, int size, int64_t* micros) noexcept:
    """YYYYMMDD-HH:MM:SS with up to nine decimals, as microseconds since 1970."""
    cdef int64_t days = 0, hour, minute, second, value
    cdef int i
    if size < 17 or text[8] != c"-" or text[11] != c":" or text[14] != c":" or not read_date(text, &days):
        return False
    if size > 17 and not (19 <= size <= 27 and text[17] == c"." and read_digits(text + 18, size - 18) >= 0):
        return False
    hour, minute, second = read_digits(text + 9, 2), read_digits(text + 12, 2), read_digits(text + 15, 2)
    if not (0 <= hour < 24 and 0 <= minute < 60 and 0 <= second <= 60):
        return False
    value = ((days * 24 + hour) * 60 + minute) * 60 + second
    for i in range(18, 24):
        value = value * 10 + (text[i] - c"0" if i < size else 0)
    micros[0] = value
    return True


cdef inline bint has_form(char form, const char* text, int size) noexcept:
    cdef int64_t value = 0
    if form == CHAR:
        return size == 1
    if form == FLAG:
        return size == 1 and (text[0] == c"Y" or text[0] == c"N")
    if form == INTEGER:
        return read_integer(text, size, &value)
    if form == COUNT:
        return text[0] != c"-" and read_integer(text, size, &value)
    if form == DECIMAL or form == PRICE:
        return read_fixed(text, size, &value)
    if form == TIMESTAMP:
        return read_time(text, size, &value)
    if form == DATE:
        return size == 8 and read_date(text, &value)
    return True
