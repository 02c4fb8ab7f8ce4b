# The dictionary, as tables by tag. Part of reader.pyx.

cdef enum:  # what a tag is to a message type
    INVALID = 1
    HEADER = 2
    FOREIGN = 4  # not allowed in it
    KNOWN = 8
    CONSTRAINED = 16  # not any text will do
    COUNTS = 32  # a group's entries


@cython.final
cdef class Shape:
    cdef int required[MOST_REQUIRED]
    cdef int required_count
    cdef short opener[TAGS]  # by a group's count tag: the tag that opens each entry
    cdef short group_of[TAGS]  # by a member's tag: the count tag of its group
    cdef bint closed, body_checked
    cdef char allowed[TAGS]
    cdef char roles[TAGS]  # the dictionary works them out

    def __init__(self, required, groups, allowed, body_checked):
        if len(required) > MOST_REQUIRED:
            raise ValueError("too many required tags")
        for tag in required:
            self.required[self.required_count] = small(tag)
            self.required_count += 1
        for count, members in groups.items():
            self.opener[small(count)] = small(members[0])
            for tag in members:
                self.group_of[small(tag)] = count
        for tag in allowed or ():
            self.allowed[small(tag)] = True
        self.closed = allowed is not None
        self.body_checked = body_checked


cdef int small(int tag) except -1:
    if not 0 < tag < TAGS:
        raise ValueError(f"tag {tag} is outside FIX 4.4")
    return tag


@cython.final
cdef class Dictionary:
    cdef char form[TAGS]
    cdef short length_of[TAGS]  # by a data field's tag: the tag of its length
    cdef char has_choices[TAGS]
    cdef uint64_t letters[TAGS][4]  # a bit for each choice that is one character
    cdef list choices
    cdef dict shapes

    def __init__(self, forms, choices, header, data_lengths, shapes):
        self.choices = [None] * TAGS
        self.shapes = dict(shapes)
        for tag, form in forms.items():
            self.form[small(tag)] = FORMS.index(form) + 1
        for tag, values in choices.items():
            self.choices[small(tag)] = frozenset(values)
            self.has_choices[small(tag)] = True
            for letter in [ord(value) for value in values if len(value) == 1]:
                self.letters[small(tag)][<int>letter // 64] |= <uint64_t>1 << <int>letter % 64
        for tag, length in data_lengths.items():
            self.length_of[small(tag)] = length
        for shape in set(self.shapes.values()):
            self.assign_roles(shape, set(header))

    cdef int assign_roles(self, Shape shape, set header) except -1:
        cdef int tag, role
        for tag in range(1, TAGS):
            role = HEADER if tag in header else FOREIGN if shape.closed and not shape.allowed[tag] else 0
            if shape.closed and tag > LAST_STANDARD_TAG:
                role = INVALID
            elif self.form[tag] and (role == HEADER or shape.body_checked):
                role |= KNOWN | COUNTS * (shape.opener[tag] != 0)
                role |= CONSTRAINED * (self.form[tag] != TEXT or self.has_choices[tag])
            shape.roles[tag] = role
        return 0

    cdef inline bint is_letter_of(self, Field* field, const char* text) noexcept:
        cdef unsigned char letter = text[0]
        return field.size == 1 and (self.letters[field.tag][letter // 64] >> letter % 64) & 1
