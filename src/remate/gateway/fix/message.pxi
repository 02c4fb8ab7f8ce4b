# One message, and the ways to read its fields. Part of reader.pyx.

@cython.final
@cython.no_gc
@cython.freelist(8)
cdef class Message:
    cdef bytes raw
    cdef const char* data
    cdef Field* fields
    cdef int count
    cdef Field usual_fields[USUAL_FIELDS]
    # By a tag's low byte: where, counted from 1, the search for it may start; 0 if it is surely absent.
    cdef unsigned char hints[256]
    cdef readonly str kind
    cdef readonly int64_t seq, sending_time
    cdef readonly bint is_fix44, poss_dup
    cdef bint is_application
    cdef readonly int fault, fault_tag

    def __dealloc__(self):
        if self.fields != self.usual_fields:
            PyMem_Free(self.fields)

    def __len__(self):
        return 0 if self.raw is None else len(self.raw)

    cdef inline int make_room(self, int most) except -1:
        """Only one call may ask for more than the usual number."""
        self.fields = self.usual_fields
        if most > USUAL_FIELDS:
            self.fields = <Field*>PyMem_Malloc(most * sizeof(Field))
            if not self.fields:
                raise MemoryError
            memcpy(self.fields, self.usual_fields, sizeof(self.usual_fields))
        return 0

    cdef inline void count_field(self) noexcept:
        """Takes in the field that has been written after the others."""
        cdef unsigned char* hint = &self.hints[self.fields[self.count].tag & 0xFF]
        self.count += 1
        if not hint[0]:
            hint[0] = min(self.count, 255)

    cdef inline Field* find(self, int tag) noexcept:
        cdef int i, hint = self.hints[tag & 0xFF]
        if not hint:
            return NULL
        for i in range(hint - 1, self.count):
            if self.fields[i].tag == tag:
                return &self.fields[i] if self.fields[i].size else NULL
        return NULL

    cdef inline str decode(self, Field* field):
        return PyUnicode_DecodeLatin1(self.data + field.start, field.size, NULL)

    def text(self, int tag):
        cdef Field* field = self.find(tag)
        return self.decode(field) if field else ""

    def pick(self, Picks picks not None):
        cdef tuple values = PyTuple_New(picks.count + 1)
        cdef Field* field
        cdef int64_t number = 0
        cdef bint has_others = False
        cdef int i
        for i in range(picks.count):
            field = self.find(picks.tags[i])
            if picks.forms[i] == DECIMAL:
                value = number if field and read_fixed(self.data + field.start, field.size, &number) else None
            elif not field:
                value = ""
            else:
                value = self.decode(field) if picks.forms[i] == TEXT else name_of(self.data + field.start, field.size)
            put_item(values, i, value)
        for i in range(picks.count, picks.count + picks.others):
            has_others = has_others or self.find(picks.tags[i]) != NULL
        put_item(values, picks.count, has_others)
        return values

    def texts(self, int tag):
        return [self.decode(&self.fields[i]) for i in range(self.count) if self.fields[i].tag == tag]

    def entries(self, int opener):
        cdef list starts = [i for i in range(self.count) if self.fields[i].tag == opener]
        return [self.part(start, end) for start, end in zip(starts, [*starts[1:], self.count])]

    cdef Message part(self, int start, int end):
        cdef Message part = Message.__new__(Message)
        part.make_room(end - start)
        part.raw, part.data, part.kind = self.raw, self.data, self.kind
        while part.count < end - start:
            part.fields[part.count] = self.fields[start + part.count]
            part.count_field()
        return part

    def first_of(self, tuple tags not None):
        cdef int tag
        for tag in tags:
            if self.find(tag):
                return tag
        return 0

    def integer(self, int tag):
        cdef Field* field = self.find(tag)
        cdef int64_t value = 0
        return value if field and read_integer(self.data + field.start, field.size, &value) else None

    def fixed(self, int tag):
        cdef Field* field = self.find(tag)
        cdef int64_t value = 0
        return value if field and read_fixed(self.data + field.start, field.size, &value) else None

    def time(self, int tag):
        cdef Field* field = self.find(tag)
        cdef int64_t value = 0
        return value if field and read_time(self.data + field.start, field.size, &value) else None

    def is_routine(self, int64_t seq, bytes sender not None, bytes target not None, int64_t now, int64_t slack):
        return (
            self.seq == seq
            and self.fault == SOUND
            and self.is_application
            and self.is_fix44
            and not self.poss_dup
            and now - slack <= self.sending_time <= now + slack
            and self.agrees(49, sender)
            and self.agrees(56, target)
        )

    def is_between(self, bytes sender not None, bytes target not None):
        return self.agrees(49, sender) and self.agrees(56, target)

    cdef inline bint agrees(self, int tag, bytes value) noexcept:
        cdef Field* field = self.find(tag)
        if not field:
            return True
        return field.size == len(value) and not memcmp(self.data + field.start, <char*>value, field.size)

    cdef inline void blame(self, int fault, int tag) noexcept:
        if self.fault == SOUND:
            self.fault = fault
            self.fault_tag = tag
