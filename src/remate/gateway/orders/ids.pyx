"""A link's spent ids, packed. See ids.pyi.

A dict would take five times the memory, and stop the exchange each time that it doubled. This table is made of
small segments, and grows by splitting one (extendible hashing).
"""

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.mem cimport PyMem_Calloc, PyMem_Free, PyMem_Realloc
from cpython.unicode cimport PyUnicode_AsUTF8AndSize
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcmp, memcpy, memset

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void*)

cdef enum:
    # An entry of a page: the size of the id in one byte, the order in six, and the id in UTF-8.
    HEAD = 7
    LONGEST = 255
    PAGE_BITS = 14
    PAGE = 1 << PAGE_BITS
    MOST_ENTRIES = PAGE >> 2
    # A slot holds an id's hash above the place of its entry, which is never 0.
    PLACE_BITS = 34
    HOME_BITS = 10
    DEEPEST = 64 - PLACE_BITS - HOME_BITS
    SLOTS = 1 << HOME_BITS
    FULL = SLOTS * 3 // 4

ctypedef struct Segment:
    int depth  # how many bits of the hash all its ids share
    int count
    uint64_t slots[SLOTS]

cdef uint64_t PLACE = (<uint64_t>1 << PLACE_BITS) - 1
# Python salts these for each process, so no member can choose ids that collide.
cdef uint64_t FIRST_KEY = <uint64_t><int64_t>hash("first key") | 1
cdef uint64_t SECOND_KEY = <uint64_t><int64_t>hash("second key") | 1


cdef inline uint64_t stir(uint64_t value) noexcept:
    value *= FIRST_KEY
    value = (value ^ (value >> 32)) * SECOND_KEY
    return value ^ (value >> 29)


cdef inline uint64_t hash_of(const char* text, Py_ssize_t size) noexcept:
    """Members count their ids up. Those that differ only at the end sit together, and share a miss of the cache."""
    cdef uint64_t value = size, word = 0, last = <unsigned char>text[size - 1] if size else 0
    cdef Py_ssize_t at
    while size > 8:
        memcpy(&word, text, 8)
        value = stir(value ^ word)
        text += 8
        size -= 8
    word = 0
    for at in range(size - 1):
        word = word << 8 | <unsigned char>text[at]
    return (stir(stir(value ^ word)) + (last << PLACE_BITS)) >> PLACE_BITS


cdef inline void seat(Segment* segment, uint64_t slot) noexcept:
    cdef int at = (slot >> PLACE_BITS) % SLOTS
    while segment.slots[at]:
        at = (at + 1) % SLOTS
    segment.slots[at] = slot
    segment.count += 1


cdef Segment* new_segment(int depth) except NULL:
    cdef Segment* segment = <Segment*>PyMem_Calloc(1, sizeof(Segment))
    if not segment:
        raise MemoryError
    segment.depth = depth
    return segment


@cython.final
cdef class Ids:
    cdef Segment** segments  # by the next `depth` bits of the hash; one segment may be at several of them
    cdef int depth
    cdef list full_pages
    cdef char page[PAGE]
    cdef Py_ssize_t used

    def __cinit__(self, list pages=None):
        self.full_pages = []
        self.segments = <Segment**>PyMem_Calloc(1, sizeof(Segment*))
        if not self.segments:
            raise MemoryError
        self.segments[0] = new_segment(0)
        if pages:
            self.load(pages)

    def __dealloc__(self):
        cdef Py_ssize_t at
        if self.segments and self.segments[0]:
            for at in range((1 << self.depth) - 1, -1, -1):
                if at < 1 << self.segments[at].depth:
                    PyMem_Free(self.segments[at])
        PyMem_Free(self.segments)

    def __contains__(self, str text not None):
        cdef Py_ssize_t size
        cdef const char* data = PyUnicode_AsUTF8AndSize(text, &size)
        return self.find(data, size, hash_of(data, size)) != NULL

    def __getitem__(self, str text not None):
        cdef Py_ssize_t size
        cdef const char* data = PyUnicode_AsUTF8AndSize(text, &size)
        cdef const unsigned char* entry = self.find(data, size, hash_of(data, size))
        cdef int64_t order = 0
        cdef int at
        if entry:
            for at in range(HEAD - 1, 0, -1):
                order = order << 8 | entry[at]
        return order

    def __setitem__(self, str text not None, uint64_t order):
        cdef Py_ssize_t size
        cdef const char* data = PyUnicode_AsUTF8AndSize(text, &size)
        cdef uint64_t hashed = hash_of(data, size)
        cdef int at
        if size > LONGEST or order >> 8 * (HEAD - 1):
            raise ValueError("the id or its order is too large to keep")
        if self.find(data, size, hashed):
            return
        if self.used + HEAD + size > PAGE:
            self.full_pages.append(PyBytes_FromStringAndSize(self.page, self.used))
            self.used = 0
        self.index(hashed, self.used)
        self.page[self.used] = size
        for at in range(1, HEAD):
            self.page[self.used + at] = (order >> 8 * (at - 1)) & 0xFF
        memcpy(self.page + self.used + HEAD, data, size)
        self.used += HEAD + size

    def pages(self):
        return self.full_pages + [PyBytes_FromStringAndSize(self.page, self.used)]

    cdef inline Segment* segment_of(self, uint64_t hashed) noexcept:
        return self.segments[(hashed >> HOME_BITS) & ((1 << self.depth) - 1)]

    cdef inline const unsigned char* find(self, const char* text, Py_ssize_t size, uint64_t hashed) noexcept:
        cdef uint64_t* slots = self.segment_of(hashed).slots
        cdef int at = hashed % SLOTS
        cdef const unsigned char* entry
        while slots[at]:
            if slots[at] >> PLACE_BITS == hashed:
                entry = self.entry_at((slots[at] & PLACE) - 1)
                if entry[0] == size and not memcmp(entry + HEAD, text, size):
                    return entry
            at = (at + 1) % SLOTS
        return NULL

    cdef inline const unsigned char* entry_at(self, Py_ssize_t place) noexcept:
        cdef Py_ssize_t page = place >> PAGE_BITS
        if page == len(self.full_pages):
            return <const unsigned char*>self.page + place % PAGE
        return <const unsigned char*>PyBytes_AS_STRING(self.full_pages[page]) + place % PAGE

    cdef inline int index(self, uint64_t hashed, Py_ssize_t offset) except -1:
        """Notes an entry of the page that is being filled."""
        cdef uint64_t place = (<uint64_t>len(self.full_pages) << PAGE_BITS) + offset + 1
        if place > PLACE:
            raise MemoryError
        while self.segment_of(hashed).count >= FULL:
            self.split(hashed)
        seat(self.segment_of(hashed), hashed << PLACE_BITS | place)
        return 0

    cdef int split(self, uint64_t hashed) except -1:
        cdef Segment* low = self.segment_of(hashed)
        cdef Segment former = low[0]
        cdef Py_ssize_t bit = 1 << former.depth, at
        cdef Segment* high
        if former.depth == self.depth:
            self.deepen()
        high = new_segment(former.depth + 1)
        memset(low, 0, sizeof(Segment))
        low.depth = high.depth
        at = (hashed >> HOME_BITS) % bit + bit
        while at < 1 << self.depth:
            self.segments[at] = high
            at += 2 * bit
        for at in range(SLOTS):
            if former.slots[at]:
                seat(high if (former.slots[at] >> (PLACE_BITS + HOME_BITS)) & bit else low, former.slots[at])
        return 0

    cdef int deepen(self) except -1:
        cdef size_t count = 1 << self.depth
        cdef Segment** doubled = NULL
        if self.depth < DEEPEST:
            doubled = <Segment**>PyMem_Realloc(self.segments, 2 * count * sizeof(Segment*))
        if not doubled:
            raise MemoryError
        memcpy(doubled + count, doubled, count * sizeof(Segment*))
        self.segments = doubled
        self.depth += 1
        return 0

    cdef int load(self, list pages) except -1:
        cdef Py_ssize_t count = 0, at
        cdef bytes page
        for page in pages:
            count += count_entries(page)
        # Splitting while the segments are empty costs nothing.
        while count >> self.depth > FULL * 7 // 8:
            for at in range(1 << self.depth):
                self.split(at << HOME_BITS)
        for page in pages:
            self.index_page(PyBytes_AS_STRING(page), len(page))
            self.full_pages.append(page)
        page = self.full_pages.pop()
        self.used = len(page)
        memcpy(self.page, PyBytes_AS_STRING(page), self.used)
        return 0

    cdef int index_page(self, const char* page, Py_ssize_t size) except -1:
        """Hashes them all first, so that the slots' misses of the cache overlap."""
        cdef uint64_t hashes[MOST_ENTRIES]
        cdef Py_ssize_t at = 0, number = 0
        while at < size:
            hashes[number] = hash_of(page + at + HEAD, <unsigned char>page[at])
            prefetch(self.segment_of(hashes[number]))
            prefetch(self.segment_of(hashes[number]).slots + hashes[number] % SLOTS)
            at += HEAD + <unsigned char>page[at]
            number += 1
        at = number = 0
        while at < size:
            self.index(hashes[number], at)
            at += HEAD + <unsigned char>page[at]
            number += 1
        return 0


cdef Py_ssize_t count_entries(bytes page) except -1:
    cdef const unsigned char* data = page
    cdef Py_ssize_t at = 0, count = 0
    while at < len(page):
        at += HEAD + data[at]
        count += 1
    if at != len(page) or at > PAGE:
        raise ValueError("a page of ids is malformed")
    return count
