"""The bytes of a buffer, and the type of its items."""

import contextlib
import functools
import re
import sys
from collections.abc import Callable, Iterator
from typing import Any, ParamSpec, TypeAlias, TypeVar

import numpy as np

from primality_core._integers import Array
from primality_core._memory import fits_in_memory

ItemType: TypeAlias = np.dtype[Any]
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

PIECE = 1 << 18
STOPS = (KeyboardInterrupt, MemoryError, TimeoutError)
# NumPy's NPY_NEEDS_INIT: a new array of such a dtype, a record with a str in it, starts as zeros.
_STARTS_ZEROED = 0x08
# BufferError is for suboffsets: rows that are reached through pointers.
_UNREADABLE_FORMAT = (BufferError, NotImplementedError, RuntimeError, TypeError, ValueError)
# NumPy's kind for each format of one number. It reads neither "F" nor "D" itself.
_NUMBER_FORMATS = {"i": "[hilqn]", "u": "[HILQN]", "f": "[efd]", "c": "[FD]|Z[fd]"}
_ADDRESSES = "an array of objects holds addresses, not data; convert it to bytes first"


def frees_buffers(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Drops the frames of a call that is stopped.

    They hold views of the data, so leaving `with mmap(...)` would raise BufferError in place of the error.
    """

    @functools.wraps(function)
    def freeing(*given: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
        try:
            return function(*given, **named)
        except STOPS as error:
            error.__traceback__ = None
            raise

    return freeing


def _view_of(data: Any) -> memoryview | None:
    if isinstance(data, str):  # np.str_ would export UTF-32
        return None
    try:
        return memoryview(data)
    except TypeError:
        return None


def _is_ctypes(data: object) -> bool:
    """Their formats may leave out the padding, and NumPy then warns and guesses."""
    return any(kind.__module__ == "_ctypes" for kind in type(data).__mro__)


def as_array(data: object) -> Array | None:
    """An array with a buffer's bytes, in place if it can be; None for what is no buffer."""
    if isinstance(data, np.void):  # a record with dates, or with fields out of order, exports no buffer
        data = data.__array__()
    if isinstance(data, np.ndarray):
        if isinstance(data, np.ma.MaskedArray):
            raise TypeError(
                "a masked array's missing values have no bytes; pass its .filled() or .compressed()"
            )
        if data.dtype.hasobject:
            raise TypeError(_ADDRESSES)
        return np.asarray(data)
    view = _view_of(data)
    if view is None:
        return None
    if "O" in view.format and "O" in re.sub(":[^:]*:", "", view.format):  # names stand between colons
        raise TypeError(_ADDRESSES)
    if view.c_contiguous:
        return np.frombuffer(view, np.uint8)
    if not _is_ctypes(view.obj):
        with contextlib.suppress(*_UNREADABLE_FORMAT):
            if not (array := np.asarray(view)).dtype.hasobject:
                return array
    _check_room_to_copy(view.nbytes, "the memoryview")
    return np.frombuffer(view.tobytes(), np.uint8)


def _declared_type(view: memoryview) -> ItemType:
    for letter, formats in _NUMBER_FORMATS.items():
        if number := re.fullmatch(f"([@=<>!]?)(?:{formats})", view.format):
            order = {"<": "<", ">": ">", "!": ">"}.get(number[1], "=")
            with contextlib.suppress(TypeError):
                return np.dtype(f"{order}{letter}{view.itemsize}")
    owner: Any = view.obj
    try:
        if _is_ctypes(owner) and memoryview(owner).format == view.format:
            kind = type(owner)
            while issubclass(kind, sys.modules["_ctypes"].Array):
                kind = kind._type_
            declared: ItemType = np.dtype(kind)
        elif isinstance(owner, np.ndarray) and owner.dtype.names and view.format.startswith("T"):
            declared = owner.dtype  # the format leaves out padding at the end
        else:
            declared = np.asarray(view).dtype
        if declared.itemsize == view.itemsize and not declared.hasobject:
            return declared
    except _UNREADABLE_FORMAT:
        pass
    return np.dtype((np.void, view.itemsize))


def item_type(data: object) -> ItemType | None:
    """None for plain bytes, such as numbers of one byte, and for what is no buffer."""
    if isinstance(data, (bytes, str)):
        return None
    if isinstance(data, (np.ndarray, np.generic)):
        found: ItemType = data.dtype
        return found if found.itemsize > 1 or found == "S1" else None
    view = _view_of(data)
    return _declared_type(view) if view is not None and view.itemsize > 1 else None


def text_items(text: Any) -> ItemType | None:
    """The items that a match must not straddle; None if they are bytes. A 0-d string's are its characters."""
    items = item_type(text)
    if items is not None and items.kind in "SUV" and items.names is None and getattr(text, "ndim", 1) == 0:
        return np.dtype(f"{items.byteorder}U1") if items.kind == "U" else None
    return items if items is not None and items.itemsize > 1 else None


def _with_fields_of(source: Array, target: Array) -> Array:
    if source.dtype.names is None:
        target[...] = source
    for name in source.dtype.names or ():
        _with_fields_of(source[name], target[name])
    return target


def _bytes_of(array: Array) -> Array:
    """Each item's bytes as they are stored, in C order; in place if they lie so."""
    items = array.dtype
    # Whether NumPy's own copy of a record keeps the padding depends on its version.
    if items.names is not None and items.flags & _STARTS_ZEROED and not array.flags.c_contiguous:
        array = _with_fields_of(array, np.zeros(array.shape, items))
    elif items.names is not None and items.itemsize:
        array = array.view(np.dtype((np.void, items.itemsize)))
    return np.ascontiguousarray(array).reshape(-1).view(np.uint8)


def _check_room_to_copy(size: int, name: str) -> None:
    if not fits_in_memory(size):
        raise MemoryError(f"{name} is not contiguous, and its copy does not fit in memory; pass it in chunks")


def advice_for(data: object) -> str:
    """How to make a buffer of what is none, as the end of a message."""
    if isinstance(data, str):
        return "; encode it first"
    if hasattr(type(data), "__array__") or hasattr(type(data), "to_numpy"):
        return "; it has no one run of bytes, so fill or drop any missing values and pass np.asarray of it"
    return ""


def as_bytes(data: object, name: str) -> Array:
    array = as_array(data)
    if array is None:
        raise TypeError(
            f"{name} must be bytes or another buffer, not {type(data).__name__}{advice_for(data)}"
        )
    if not array.flags.c_contiguous:
        _check_room_to_copy(array.nbytes, name)
    return _bytes_of(array)


def in_place(data: object) -> Array | None:
    """All the bytes, if they lie in one run."""
    array = as_array(data)
    return _bytes_of(array) if array is not None and array.flags.c_contiguous else None


def pieces_of_array(array: Array) -> Iterator[Array]:
    """Each is whole items: at most PIECE bytes of them, or one."""
    if array.nbytes <= PIECE or array.ndim == 0:
        yield _bytes_of(array)
    elif array.nbytes > PIECE * len(array):
        for row in range(len(array)):
            yield from pieces_of_array(array[row, ...])
    else:
        rows = PIECE * len(array) // array.nbytes
        yield from (_bytes_of(array[at : at + rows]) for at in range(0, len(array), rows))
