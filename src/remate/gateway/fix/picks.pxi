# Reading many fields in one call, since a call costs more than a field. Part of reader.pyx.

cdef enum:
    MOST_PICKS = 32
    NAME = WORDS + 1
    LONGEST_NAME = 16
    NAME_BITS = 13

cdef dict WAYS = {"text": TEXT, "fixed": DECIMAL, "name": NAME}
# The last name seen with each hash. One that is found here needs no memory, and has its own hash worked out.
cdef list names = [""] * (1 << NAME_BITS)


@cython.final
cdef class Picks:
    cdef int tags[MOST_PICKS]
    cdef char forms[MOST_PICKS]
    cdef int count, others

    def __init__(self, ways, others):
        tags = [*ways, *others]
        if len(tags) > MOST_PICKS:
            raise ValueError("too many tags")
        for i, tag in enumerate(tags):
            self.tags[i] = tag
            self.forms[i] = WAYS[ways.get(tag, "text")]
        self.count, self.others = len(ways), len(others)


cdef str name_of(const char* text, int size):
    cdef uint32_t hashed = 0
    cdef const char* known
    cdef int i
    if size > LONGEST_NAME:
        return PyUnicode_DecodeLatin1(text, size, NULL)
    for i in range(size):
        hashed = hashed * 131 + <unsigned char>text[i]
    hashed = (hashed * 2654435761U) >> (32 - NAME_BITS)
    name = <str>names[hashed]
    known, i = <const char*>PyUnicode_DATA(name), 0
    if len(name) == size:
        while i < size and known[i] == text[i]:
            i += 1
    if i < size or not size:
        name = names[hashed] = PyUnicode_DecodeLatin1(text, size, NULL)
    return name


cdef inline void put_item(tuple values, int place, object value) noexcept:
    Py_INCREF(value)
    PyTuple_SET_ITEM(values, place, value)
