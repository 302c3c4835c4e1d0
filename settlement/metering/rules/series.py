"""A month's hourly integers: how they are stored, and arithmetic on them that never overflows."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Series = NDArray[np.int64]
Mask = NDArray[np.bool_]

MISSING = -1
"""Stands for "no value" in a series whose values are never negative, such as readings and market prices."""

_WIDTHS = (1, 2, 4, 8)
_SAFE = 2**61


def zeros(*shape: int) -> Series:
    return np.zeros(shape, dtype=np.int64)


def missing(*shape: int) -> Series:
    return np.full(shape, MISSING, dtype=np.int64)


def _largest(values: Series) -> int:
    return max(int(values.max(initial=0)), -int(values.min(initial=0)))


def pack(values: ArrayLike) -> bytes:
    """One byte that gives the width, then signed little-endian integers of the least width that holds them all."""
    array = np.asarray(values, dtype=np.int64)
    size = _largest(array)
    width = next(width for width in _WIDTHS if size < 2 ** (8 * width - 1))
    return bytes([width]) + array.astype(f"<i{width}").tobytes()


def unpack(packed: bytes | memoryview) -> Series:
    return np.frombuffer(packed, dtype=f"<i{packed[0]}", offset=1).astype(np.int64)


def scale(values: Series, numerator: Series | int, denominator: Series | int) -> Series:
    """values × numerator / denominator, rounded half away from zero. The denominator is positive.

    A product too large for 64 bits is taken in Python's integers; a result too large is an `OverflowError`.
    """
    times, by = np.asarray(numerator, dtype=np.int64), np.asarray(denominator, dtype=np.int64)
    fits = _largest(values) * _largest(times) < _SAFE and _largest(by) < _SAFE
    product = values * times if fits else values.astype(object) * times.astype(object)
    size = ((abs(product) + by // 2) // by).astype(np.int64)
    signed: Series = np.where(product < 0, -size, size)
    return signed
