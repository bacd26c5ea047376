"""Harvest by stock, and the probability that a stock is absent from it."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]


def harvest_draws(
    proportions: Floats, harvest: float, se: float | None, rng: np.random.Generator
) -> Floats:
    """Each draw of (chain, draw, group) times its own draw of the harvest H.

    H is lognormal with the given mean and SE, and independent of the proportions:

        ln H ~ Normal(ln(harvest) - s^2 / 2, s^2),   s^2 = ln(1 + (SE / harvest)^2)
    """
    if not harvest or not se:
        return proportions * harvest
    variance = math.log1p((se / harvest) ** 2)
    factors = rng.lognormal(-variance / 2, math.sqrt(variance), (*proportions.shape[:2], 1))
    return proportions * harvest * factors


def p_zero(proportions: Floats, fish: float) -> Floats:
    """By group, the share of draws under 0.5 / fish: those that round to none of so many fish."""
    return (proportions < 0.5 / fish).mean(axis=(0, 1))
