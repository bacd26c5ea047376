"""Goals of stocks of different sizes, on one scale."""


def multiples_of_s_msy(
    lower: float, upper: float | None, s_msy: float
) -> tuple[float, float | None]:
    """Each bound / S_MSY (FMS 18-05 Appendix C1). A lower-bound goal has no second multiple."""
    return lower / s_msy, None if upper is None else upper / s_msy
