"""Harvest reported on permits, expanded for the permits that never came back."""

from .estimate import Estimate, product


def expand_permits(reported: Estimate, return_rate: float, unreturned_factor: Estimate) -> Estimate:
    """The harvest on all permits (FDS 18-19 equation 9).

        H = reported * (1 + (1 / return_rate - 1) * unreturned_factor)

    The factor is the harvest on an unreturned permit relative to a returned one. The source takes
    it as known. If it has a variance, that of the product is Goodman's.
    """
    if reported.value < 0:
        raise ValueError(f"A reported harvest cannot be negative: {reported.value}.")
    if not 0 < return_rate <= 1:
        raise ValueError(f"The return rate must be above 0 and at most 1, not {return_rate}.")
    if unreturned_factor.value < 0:
        raise ValueError("The factor for unreturned permits cannot be negative.")
    extra = unreturned_factor.scaled(1 / return_rate - 1)
    return product(reported, Estimate(1 + extra.value, extra.variance))
