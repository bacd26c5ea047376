"""Pairs of samples that may be of one fish."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

MATCHING_PERCENT, SCORED_PERCENT = 95, 80
MOST_PAIRS = 500_000
BLOCK, CLASSES = 2048, 3


@dataclass(frozen=True, order=True, slots=True)
class Pair:
    first: int
    second: int
    compared: int
    matching: int


def genotype_codes(calls: NDArray[np.uint8]) -> NDArray[np.uint16]:
    """(fish, locus): one number for each genotype whatever its alleles' order, and 0 for none."""
    first, second = calls[..., 0], calls[..., 1]
    return np.maximum(first, second).astype(np.uint16) * 256 + np.minimum(first, second)


def find_duplicates(calls: NDArray[np.uint8]) -> list[Pair]:
    """Pairs with 80% of loci scored in both, and the same genotype at 95% of those."""
    codes = genotype_codes(calls)
    loci = codes.shape[1]
    fewest = max(1, -(-loci * SCORED_PERCENT // 100))
    usable = np.flatnonzero((codes > 0).sum(axis=1) >= fewest)
    if len(usable) < 2:
        return []
    codes = codes[usable]
    allowed = loci * (100 - MATCHING_PERCENT) // 100
    # A matrix product over a few telling loci rules out nearly every pair, and never a true one.
    has, lacks = _sketch(codes, 4 * allowed + 24)
    pairs: list[Pair] = []
    for top in range(0, len(codes), BLOCK):
        for left in range(top, len(codes), BLOCK):
            differing = has[top : top + BLOCK] @ lacks[left : left + BLOCK].T
            rows, columns = np.divmod(np.flatnonzero(differing <= allowed), differing.shape[1])
            near = np.column_stack([rows + top, columns + left])[rows + top < columns + left]
            for start in range(0, len(near), BLOCK):
                some = near[start : start + BLOCK]
                one, other = codes[some[:, 0]], codes[some[:, 1]]
                both = (one > 0) & (other > 0)
                compared, matching = both.sum(axis=1), (both & (one == other)).sum(axis=1)
                found = (compared >= fewest) & (100 * matching >= MATCHING_PERCENT * compared)
                table = np.column_stack([usable[some], compared, matching])[found]
                pairs.extend(Pair(*row) for row in table.tolist())
                if len(pairs) > MOST_PAIRS:
                    raise ValueError(
                        f"Over {MOST_PAIRS:,} pairs match, so these markers cannot tell fish apart."
                    )
    return sorted(pairs)


def _sketch(codes: NDArray[np.uint16], size: int) -> tuple[NDArray[np.float32], ...]:
    """Two matrices whose product is at most the number of loci at which two fish differ."""
    sample = codes[:: max(1, len(codes) // 500)]
    telling = (sample[1:] != sample[:-1]) & (sample[1:] > 0) & (sample[:-1] > 0)
    chosen = codes[:, np.argsort(-telling.sum(axis=0))[:size]]
    classes = np.column_stack([np.unique(each, return_inverse=True)[1] for each in chosen.T])
    has = (classes % CLASSES)[:, :, None] == np.arange(CLASSES)
    scored = chosen[:, :, None] > 0
    return tuple((each & scored).reshape(len(codes), -1).astype(np.float32) for each in (has, ~has))
