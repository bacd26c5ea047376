"""How a fish's genotype is stored: two bytes for each of its stock's markers, by position.

A byte is an allele's place in its marker's list, counted from 1, with the lower of the two first.
A haploid marker leaves its second byte 0. Markers that were never run are 0, and are left off the
end, so that adding a marker changes no stored genotype.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

NOT_RUN, FAILED = 0, 255
MOST_ALLELES = FAILED - 1


def pack(calls: NDArray[np.uint8]) -> bytes:
    """From an array of (marker, 2)."""
    return calls.astype(np.uint8).tobytes().rstrip(b"\0")


def unpack(genotypes: Sequence[bytes | memoryview], markers: int) -> NDArray[np.uint8]:
    """To an array of (fish, marker, 2)."""
    size = 2 * markers
    joined = b"".join(bytes(each).ljust(size, b"\0")[:size] for each in genotypes)
    return np.frombuffer(joined, np.uint8).reshape(len(genotypes), markers, 2)


def width(genotype: bytes | memoryview) -> int:
    """How many markers it reaches over."""
    return (len(genotype) + 1) // 2


def scored(genotype: bytes | memoryview) -> int:
    """At how many markers."""
    return len(bytes(genotype)[::2].translate(None, bytes((NOT_RUN, FAILED))))


def spell(genotype: bytes | memoryview, position: int, alleles: Sequence[str]) -> str:
    """One marker's call, such as "A/G" or "failed". Empty if it was not run."""
    codes = bytes(genotype[2 * position : 2 * position + 2])
    return "failed" if FAILED in codes else "/".join(alleles[code - 1] for code in codes if code)
