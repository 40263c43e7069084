from libc.stdint cimport int64_t, uint8_t


cdef void to_characters(const uint8_t *utf8, size_t size, int64_t *offsets, size_t count) noexcept nogil
