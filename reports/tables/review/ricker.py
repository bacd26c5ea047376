"""The Ricker regression on the brood table."""

from dataclasses import astuple

from assessment.fits.analysis import Setting, number
from reports.formatting import year_span
from reports.selection import Selection
from reports.table import COUNT, DECIMAL, P_VALUE, SIGNIFICANT, Cell, Column, Result, Row, Table
from reports.tables.parts import NOTE, tidy
from reports.tables.review.inputs import broods_of, chosen, complete_broods, refusing

SOLUTION = Setting("solution", "lambert", "How S_MSY is found.", choices=("lambert", "hilborn"))
RECRUITMENT = Setting("recruitment", "mean", "Which recruitment.", choices=("mean", "median"))
SEED = Setting("seed", 1, "Of the bootstrap.", number(0, 2**32, True))
ROWS = {
    "ln_alpha": ("ln(α)", DECIMAL),
    "beta": ("β", SIGNIFICANT),
    "sigma": ("σ", DECIMAL),
    "ln_alpha_used": ("ln(α) for reference points", DECIMAL),
    "s_msy": ("S_MSY", COUNT),
    "s_eq": ("S_EQ", COUNT),
    "s_msr": ("S_MSR", COUNT),
    "u_msy": ("U_MSY", DECIMAL),
    "msy": ("MSY", COUNT),
}


def ricker(selection: Selection) -> Result:
    """The Ricker regression on complete broods, with bootstrapped reference points."""
    from assessment.stats.ricker import LEVEL, REPLICATES, SIGNIFICANCE, fit_ricker

    solution, recruitment, seed = (chosen(selection, s) for s in (SOLUTION, RECRUITMENT, SEED))
    complete, cautions = complete_broods(selection)
    broods = {year: pair for year, pair in complete.items() if min(pair) > 0}
    with refusing(selection, "Ricker regression"):
        fit = fit_ricker(
            broods, solution=solution, mean_recruitment=recruitment == "mean", seed=seed
        )

    warnings = []
    if not fit.density_dependent:
        warnings.append(
            "β is not significantly above 0: these broods do not show density dependence, and a "
            "goal should not rest on this S_MSY."
        )
    if fit.unbounded_share:
        warnings.append(
            f"In {fit.unbounded_share:.2%} of resamples, β is not above 0 and the reference points "
            "are unbounded."
        )
    if fit.durbin_watson_p is not None and fit.durbin_watson_p < SIGNIFICANCE:
        warnings.append("The residuals are serially correlated, so the intervals are too narrow.")
    if zeros := set(complete) - set(broods):
        warnings.append(f"The fit leaves out {broods_of(zeros)}, with no spawners or no return.")

    tests = {
        "broods": ("Broods", len(broods), COUNT),
        "beta_p": ("P value of β", fit.beta_p, P_VALUE),
        "durbin_watson": ("Durbin-Watson statistic", fit.durbin_watson, DECIMAL),
        "durbin_watson_p": ("P value of Durbin-Watson", fit.durbin_watson_p, P_VALUE),
    }
    values = {name: astuple(fit.parameters[name]) for name in ROWS}
    printed = [
        Row([label, *(Cell(value, format) for value in values[name])])
        for name, (label, format) in ROWS.items()
    ]
    for name, (label, value, format) in tests.items():
        values[name] = (value, None, None, None)
        printed.append(Row([label, Cell(value, format), "", "", ""], rule_above=name == "broods"))

    span = (f"{LEVEL:.0%} interval",)
    columns = [
        Column("parameter", "Parameter"),
        *(Column("estimate", "Estimate", SIGNIFICANT), Column("se", "SE", SIGNIFICANT)),
        *(Column(end, end.capitalize(), SIGNIFICANT, span) for end in ("lower", "upper")),
    ]
    way = "Lambert's W" if solution == "lambert" else "Hilborn's approximation"
    method = (
        f"Reference points are for {recruitment} recruitment, by {way}, with intervals from "
        f"{REPLICATES:,} resamples of the residuals (seed {seed}). Escapements and returns are "
        "taken as exact."
    )
    caption = f"Ricker regression for {selection.subject()}, brood years {year_span(broods)}."
    long = ([name, *row, solution, recruitment, " ".join(warnings)] for name, row in values.items())
    choices = [Column("solution", "Solution"), Column("recruitment", "Recruitment")]
    return Result(
        tidy("ricker", caption, [*columns, *choices, NOTE], long),
        [Table("ricker", caption, columns, printed, [*warnings, method, *cautions])],
    )
