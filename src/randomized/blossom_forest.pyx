"""Edmonds's blossom algorithm, with Gabow's labels (J. ACM 23, 1976), which never expand a blossom.

Every unmatched vertex is the root of an alternating tree, and all trees grow at once, breadth first. Two
that meet give an augmenting path, and are *spent*: they stay in place, out of the others' way. A phase ends
when no tree can grow. Only the spent trees are then cleared, and their vertices are grafted on to the
others. So a tree that leads nowhere is built once, and a phase costs only what it touches.

Between phases, each edge of an even vertex is yet to be scanned, ends at an odd vertex, or lies within a
blossom. So once a phase spends no tree, the odd vertices prove the matching maximum, by Tutte and Berge.
"""
cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from primality_core._native.arithmetic.word cimport prefetch
from primality_core._native.randomized.pacing cimport Pace, spend

import numpy as np

cdef enum:
    NONE = -1
    # A vertex then goes to the back of the queue, so that no hub takes all for its own tree, to be spent
    # on one path. This is all that a vertex of a square grid can take.
    BRANCHES_PER_TURN = 3
    LEAD = 4  # turns between asking for a cache line and reading it
    MOST_FETCHED = 8  # of one list
    SWEPT_PER_LINK = 32  # following one link of a list costs about as much as passing so many in order

cdef enum:
    OUTSIDE, ODD, EVEN


cdef struct Vertex:  # 32 bytes, so that a visit costs one cache line
    int32_t mate
    int32_t root
    int32_t next_in_tree
    # The rest is for even vertices.
    int32_t toward_base  # of its blossom, as in a union-find
    # If it was born even, `near` is its grandparent (NONE for a root) and `far` is NONE. If it was odd,
    # they are the ends of the edge that closed its first blossom, with `near` on its own side.
    int32_t near, far
    int32_t scanned  # so many of its neighbours
    uint8_t label
    uint8_t passed  # by the current search for a common base; of no meaning once it is no base


@cython.final
@cython.internal
cdef class Forest:
    cdef const int64_t *offsets
    cdef const int32_t *neighbours
    cdef Vertex *at
    cdef int32_t *queue  # a ring of the even vertices with edges to scan; none is in it twice
    cdef int32_t *spent  # this phase's roots
    cdef int32_t *stack
    cdef int64_t n, head, queued, spent_count
    cdef uint64_t noise
    cdef Pace pace  # its `done` is the size of the matching
    cdef object memory

    def __cinit__(self, int32_t n):
        cdef uint8_t[::1] vertices = np.empty((<int64_t>n + 1) * sizeof(Vertex), np.uint8)
        cdef int32_t[:, ::1] lists = np.empty((3, n), np.int32)
        self.n, self.memory = n, (vertices, lists)
        self.at = <Vertex *>(&vertices[0] + (0 - <size_t>&vertices[0]) % sizeof(Vertex))
        self.queue, self.spent, self.stack = &lists[0, 0], &lists[1, 0], &lists[2, 0]

    cdef inline int32_t *in_queue(self, int64_t place) noexcept nogil:
        place += self.head
        return &self.queue[place if place < self.n else place - self.n]

    cdef inline void enqueue(self, int32_t v) noexcept nogil:
        self.in_queue(self.queued)[0] = v
        self.queued += 1

    cdef inline int32_t dequeue(self) noexcept nogil:
        cdef int32_t v = self.queue[self.head]
        self.head = self.head + 1 if self.head + 1 < self.n else 0
        self.queued -= 1
        return v

    cdef inline void look_ahead(self) noexcept nogil:
        """Fetches what the coming turns will read: a vertex, its list, its neighbours, and their mates."""
        cdef int32_t v
        cdef int64_t k
        if self.queued > 4 * LEAD:
            v = self.in_queue(4 * LEAD)[0]
            prefetch(&self.at[v], 0)
            prefetch(&self.offsets[v], 0)
            prefetch(&self.neighbours[self.offsets[self.in_queue(3 * LEAD)[0]]], 0)
            v = self.in_queue(2 * LEAD)[0]
            for k in range(self.offsets[v], min(self.offsets[v + 1], self.offsets[v] + MOST_FETCHED)):
                prefetch(&self.at[self.neighbours[k]], 0)
            v = self.in_queue(LEAD)[0]
            for k in range(self.offsets[v], min(self.offsets[v + 1], self.offsets[v] + MOST_FETCHED)):
                prefetch(&self.at[max(self.at[self.neighbours[k]].mate, 0)], 0)

    cdef inline void make_even(self, int32_t v, int32_t base, int32_t near, int32_t far) noexcept nogil:
        cdef Vertex *it = &self.at[v]
        it.label, it.toward_base, it.near, it.far, it.scanned, it.passed = EVEN, base, near, far, 0, False
        self.enqueue(v)

    cdef inline void branch(self, int32_t v, int32_t w) noexcept nogil:
        """Hangs w, which is outside and so is matched, and its mate from the even vertex v."""
        cdef Vertex *at = self.at
        cdef int32_t root = at[v].root, mate = at[w].mate
        at[w].label = ODD
        at[w].root = at[mate].root = root
        at[mate].next_in_tree = at[root].next_in_tree
        at[w].next_in_tree = mate
        at[root].next_in_tree = w
        self.make_even(mate, mate, v, NONE)

    cdef inline int32_t base_of(self, int32_t v) noexcept nogil:
        """Halves the path. A base was born even."""
        cdef Vertex *at = self.at
        while at[v].toward_base != v:
            at[v].toward_base = at[at[v].toward_base].toward_base
            v = at[v].toward_base
        return v

    cdef inline int32_t base_above(self, int32_t base) noexcept nogil:
        return NONE if self.at[base].near == NONE else self.base_of(self.at[base].near)

    cdef int32_t common_base(self, int32_t a, int32_t b) except -1 nogil:
        """The two climb by turns, so that the cost is in proportion to the blossom, and not to the depth."""
        while a == NONE or not self.at[a].passed:
            if a != NONE:
                self.at[a].passed = True
                a = self.base_above(a)
            a, b = b, a
            spend(&self.pace, 1)
        b = a
        while b != NONE and self.at[b].passed:  # those below are about to be absorbed
            self.at[b].passed = False
            b = self.base_above(b)
            spend(&self.pace, 1)
        return a

    cdef int absorb(self, int32_t near, int32_t far, int32_t base) except -1 nogil:
        """Takes one side of the cycle that the edge (near, far) closes into the blossom."""
        cdef int32_t v = self.base_of(near)
        while v != base:
            self.at[v].toward_base = base
            self.make_even(self.at[v].mate, base, near, far)
            v = self.base_above(v)
            spend(&self.pace, 1)
        return 0

    cdef int rematch(self, int32_t v, int32_t w) except -1 nogil:
        """Gives the even vertex v the mate w, and flips the alternating path from v to its root."""
        cdef Vertex *at = self.at
        cdef int32_t old, depth = 0
        while True:
            spend(&self.pace, 1)
            old = at[v].mate
            at[v].mate = w
            if old == NONE or at[old].mate != v:  # the root, or the vertex at which this stretch began
                if not depth:
                    return 0
                depth -= 1
                v, w = at[self.stack[depth]].far, at[self.stack[depth]].near
            elif at[v].far == NONE:
                at[old].mate = at[v].near
                v, w = at[v].near, old
            else:  # round the blossom: from `near` back to v now, and from `far` onward later
                self.stack[depth] = v
                depth += 1
                v, w = at[v].near, at[v].far

    cdef inline bint is_spent(self, int32_t root) noexcept nogil:
        return self.at[root].mate != NONE

    cdef int scan(self, int32_t v) except -1 nogil:
        """One turn of an even vertex, whose tree is not spent."""
        cdef Vertex *at = self.at
        cdef int32_t w, base, root = at[v].root, branches = 0
        cdef int64_t k
        for k in range(self.offsets[v] + at[v].scanned, self.offsets[v + 1]):
            spend(&self.pace, 1)
            w = self.neighbours[k]
            if at[w].label == OUTSIDE:
                if branches == BRANCHES_PER_TURN:
                    at[v].scanned = <int32_t>(k - self.offsets[v])
                    self.enqueue(v)
                    break
                self.branch(v, w)
                branches += 1
            elif at[w].label == ODD:
                continue
            elif at[w].root == root:
                if self.base_of(v) != self.base_of(w):
                    base = self.common_base(self.base_of(v), self.base_of(w))
                    self.absorb(v, w, base)
                    self.absorb(w, v, base)
            elif not self.is_spent(at[w].root):
                self.spent[self.spent_count], self.spent[self.spent_count + 1] = root, at[w].root
                self.spent_count += 2
                self.rematch(v, w)
                self.rematch(w, v)
                self.pace.done += 1
                break
        return 0

    cdef inline int32_t even_neighbour(self, int32_t v) noexcept nogil:
        """Or NONE. The search starts at a scattered place, so that the trees share what is cleared."""
        cdef const int32_t *neighbours = self.neighbours + self.offsets[v]
        cdef uint64_t k, start, degree = self.offsets[v + 1] - self.offsets[v]
        self.noise += 0x9E3779B97F4A7C15ULL  # 2**64 over the golden ratio
        start = (self.noise >> 32) * degree >> 32
        for k in range(start, degree):
            if self.at[neighbours[k]].label == EVEN:
                return neighbours[k]
        for k in range(start):
            if self.at[neighbours[k]].label == EVEN:
                return neighbours[k]
        return NONE

    cdef int64_t clear(self) except -1 nogil:
        """Moves the spent trees' vertices outside, lists them on the stack, and counts them."""
        cdef Vertex *at = self.at
        cdef int32_t v = NONE
        cdef int64_t cleared = 0
        while (v != NONE or self.spent_count) and cleared * SWEPT_PER_LINK <= self.n:
            if v == NONE:
                self.spent_count -= 1
                v = self.spent[self.spent_count]
            at[v].label, self.stack[cleared] = OUTSIDE, v
            cleared += 1
            v = at[v].next_in_tree
            spend(&self.pace, 1)
        if v != NONE or self.spent_count:  # they are so many that a sweep is quicker
            self.spent_count = 0
            for v in range(self.n):
                if at[v].label != OUTSIDE and self.is_spent(at[v].root):
                    at[v].label, self.stack[cleared] = OUTSIDE, v
                    cleared += 1
                spend(&self.pace, 1)
        return cleared

    cdef int graft(self, int64_t cleared) except -1 nogil:
        """Ends a phase. The queue is empty, so no even vertex would come back to what was cleared."""
        cdef Vertex *at = self.at
        cdef int32_t v
        cdef int64_t k, grafts = 0
        # All stocks are chosen before any graft, or one tree would run on through the whole clearing.
        for k in range(cleared):
            v = self.stack[k]
            at[v].near = self.even_neighbour(v)
            if at[v].near != NONE:
                self.stack[grafts] = v
                grafts += 1
            spend(&self.pace, self.offsets[v + 1] - self.offsets[v])
        for k in range(grafts):
            v = self.stack[k]
            if at[v].label == OUTSIDE:
                self.branch(at[v].near, v)
            spend(&self.pace, 1)
        return 0

    cdef int plant(self, const int32_t *mates) except -1 nogil:
        cdef int32_t v
        for v in range(self.n):
            self.at[v].mate, self.at[v].label = mates[v], OUTSIDE
            if mates[v] == NONE and self.offsets[v] < self.offsets[v + 1]:
                self.at[v].root, self.at[v].next_in_tree = v, NONE
                self.make_even(v, v, NONE, NONE)
            spend(&self.pace, 1)
        return 0

    cdef int grow(self, int64_t most) except -1 nogil:
        """Whether it stopped early, at `most` edges or for want of a second tree."""
        cdef int32_t v
        most = min(most, self.pace.done + self.queued // 2)
        while self.pace.done < most:
            if self.queued:
                self.look_ahead()
                v = self.dequeue()
                if not self.is_spent(self.at[v].root):
                    self.scan(v)
                spend(&self.pace, 1)
            elif self.spent_count:
                self.graft(self.clear())
            else:
                return False
        return True


def maximise(
    const int64_t[::1] offsets not None,
    const int32_t[::1] neighbours not None,
    int32_t[::1] mates not None,
    int64_t most,
    poll,
):
    """Makes a matching maximum, in place, given that none has over `most` edges. A mate of -1 is none.

    The neighbour lists are of a graph with no loop or repeated edge. Returns a mask of the vertices that
    attain Tutte and Berge's bound, which is empty if `most` was reached. poll(edges matched) is called
    now and then, and may raise.
    """
    if mates.shape[0] != offsets.shape[0] - 1:
        raise ValueError("the lengths differ")
    cdef Forest forest = Forest(mates.shape[0])
    barrier = np.zeros(mates.shape[0], np.uint8)
    cdef uint8_t[::1] in_barrier = barrier
    cdef int32_t v
    cdef bint stopped_early
    forest.offsets, forest.neighbours = &offsets[0], &neighbours[0]
    forest.pace = Pace(<void *>poll, 0, np.count_nonzero(np.asarray(mates) != NONE) // 2)
    with nogil:
        forest.plant(&mates[0])
        stopped_early = forest.grow(most)
        for v in range(forest.n):
            mates[v] = forest.at[v].mate
            in_barrier[v] = not stopped_early and forest.at[v].label == ODD
            spend(&forest.pace, 1)
    return barrier.view(bool)
