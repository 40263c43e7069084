"""Between a str and its UTF-8."""
cimport numpy as cnp
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_GET_LENGTH
from libc.stdint cimport uint64_t

from primality_core._native.arithmetic.word cimport load_word

cnp.import_array()

cdef uint64_t EACH_BYTE = 0x0101010101010101


def ascii_bytes(text) -> cnp.ndarray | None:
    """A read-only view of a str's own memory, if it is all ASCII."""
    if not (isinstance(text, str) and str.isascii(text)):
        return None
    cdef cnp.npy_intp size = PyUnicode_GET_LENGTH(text)
    view = cnp.PyArray_SimpleNewFromData(1, &size, cnp.NPY_UINT8, PyUnicode_DATA(text))
    cnp.PyArray_CLEARFLAGS(view, cnp.NPY_ARRAY_WRITEABLE)
    cnp.set_array_base(view, (text,))
    return view


cdef inline size_t continuing_in(uint64_t word) noexcept nogil:
    """The bytes that continue a character, which begin with the bits 10."""
    return (word >> 7 & ~word >> 6 & EACH_BYTE) * EACH_BYTE >> 56


cdef void to_characters(const uint8_t *utf8, size_t size, int64_t *offsets, size_t count) noexcept nogil:
    cdef size_t i, at = 0, stop, last, continuing = 0
    for i in range(count):
        stop = min(<size_t>offsets[i], size)
        while at + 8 <= stop:
            continuing += continuing_in(load_word(utf8 + at))
            at += 8
        offsets[i] = stop - continuing
        if at + 8 <= size:
            offsets[i] -= continuing_in(load_word(utf8 + at) & ~(~<uint64_t>0 << 8 * (stop - at)))
        else:
            for last in range(at, stop):
                offsets[i] -= continuing_in(utf8[last])


def count_characters(const uint8_t[::1] utf8 not None, int64_t[::1] offsets not None) -> None:
    """Turns ascending offsets into UTF-8 from bytes to characters."""
    with nogil:
        to_characters(&utf8[0], utf8.shape[0], &offsets[0], offsets.shape[0])
