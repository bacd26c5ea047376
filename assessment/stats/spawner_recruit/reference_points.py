"""The escapements and yields that a Ricker curve implies."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Solution = Literal["lambert", "hilborn"]


def mean_ln_alpha(ln_alpha: Array, sigma: Array, phi: Array | float = 0.0) -> Array:
    """Productivity for mean, not median, recruitment (FDS 18-19 equation 25).

    ln(alpha)' = ln(alpha) + sigma^2 / (2 (1 - phi^2))
    """
    return ln_alpha + sigma**2 / (2 * (1 - phi**2))


def sustained_yield(ln_alpha: Array, beta: Array, spawners: Array | float) -> Array:
    """Y = S exp(ln(alpha) - beta S) - S (FDS 18-19 equation 26)."""
    return spawners * np.expm1(ln_alpha - beta * spawners)


@dataclass(frozen=True)
class ReferencePoints:
    s_msy: Array
    s_eq: Array
    s_msr: Array
    u_msy: Array
    msy: Array


def reference_points(
    ln_alpha: Array, beta: Array, solution: Solution = "lambert"
) -> ReferencePoints:
    """S_MSY = U_MSY / beta, S_EQ = ln(alpha) / beta and S_MSR = 1 / beta, where

        U_MSY = 1 - W(exp(1 - ln(alpha)))              exactly, with Lambert's W (FMS 18-05), or
        U_MSY = ln(alpha) (0.5 - 0.07 ln(alpha))       by Hilborn's approximation (FDS 18-19).

    A stock that cannot replace itself has no yield, and all but S_MSR are then 0.
    """
    from scipy.special import lambertw

    productive = np.maximum(ln_alpha, 0)
    if solution == "hilborn":
        # The parabola turns down beyond its peak, where it was never meant to be used.
        capped = np.minimum(productive, 0.5 / 0.14)
        rate = capped * (0.5 - 0.07 * capped)
    else:
        rate = np.where(productive > 0, 1 - lambertw(np.exp(1 - productive)).real, 0.0)
    s_msy = rate / beta
    return ReferencePoints(
        s_msy, productive / beta, 1 / beta, rate, sustained_yield(productive, beta, s_msy)
    )
