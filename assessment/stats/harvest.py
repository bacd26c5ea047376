"""Harvest reported on permits, expanded for the permits that never came back."""

from .estimate import Estimate


def expand_permits(reported: float, return_rate: float, unreturned_factor: float) -> Estimate:
    """The harvest on all permits (FDS 18-19 equation 9).

        H = reported + (reported / return_rate - reported) * unreturned_factor

    The factor is the harvest on an unreturned permit relative to a returned one. It is assumed, not
    measured, and the source treats the result as having no variance; so does this.
    """
    if reported < 0:
        raise ValueError(f"A reported harvest cannot be negative: {reported}.")
    if not 0 < return_rate <= 1:
        raise ValueError(f"The return rate must be above 0 and at most 1, not {return_rate}.")
    if unreturned_factor < 0:
        raise ValueError(f"The unreturned-permit factor cannot be negative: {unreturned_factor}.")
    return Estimate(reported + (reported / return_rate - reported) * unreturned_factor)
