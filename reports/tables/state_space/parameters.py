"""The parameters and reference points of one fit."""

from assessment.fits.summaries import row_name
from reports.selection import Selection
from reports.table import COUNT, DECIMAL, SIGNIFICANT, Cell, Column, Format, Result, Row, Table
from reports.tables.fitted import ESS, R_HAT
from reports.tables.state_space.view import FitView, Summary, cv, view_of

NAMES = {
    "alpha": "α",
    "ln_alpha": "ln(α)",
    "ln_alpha_used": "ln(α)′",
    "beta": "β, per fish",
    "phi": "φ",
    "sigma": "σ",
    "covariate_effect": "γ",
    "s_eq": "S_EQ",
    "s_msr": "S_MSR",
    "s_msy": "S_MSY",
    "u_msy": "U_MSY",
    "msy": "MSY",
    "age_dispersion": "D",
    "maturity": "π",
    "index_coefficient": "q",
    "unreturned_factor": "Factor for unreturned permits",
}
IN_FISH = ("s_eq", "s_msr", "s_msy", "msy")
SMALL = ("beta", "covariate_effect")
NORMAL_WIDTH = 3.92
"""A normal distribution's 95% interval, in SDs."""
LONG_TAIL = (
    "The CV of a long-tailed reference point is the width of its 95% interval over 3.92 times its "
    "median."
)
KEY = (
    "α is productivity and β density dependence; ln(α)′ is the productivity behind the reference "
    "points, and σ the SD of the process error. S_EQ, S_MSR, and S_MSY are the escapements at "
    "equilibrium, maximum recruitment, and maximum sustained yield (MSY), and U_MSY is the harvest "
    "rate at MSY."
)
OPTIONAL_KEY = {
    "phi": "φ is the serial correlation of residuals.",
    "covariate_effect": "γ is the effect of one unit of a covariate.",
    "maturity": "π is the mean share of a brood that returns at an age.",
    "age_dispersion": "The larger D is, the more alike broods mature.",
    "index_coefficient": "q is the ratio of an index to the true number.",
}


def label(row: Summary) -> str:
    name = NAMES.get(row["variable"], row["variable"].replace("_", " ").capitalize())
    age = "age " * (row["variable"] == "maturity")
    return ", ".join([name, *(f"{age}{each}" for each in row["labels"])])


def format_of(variable: str) -> Format:
    return COUNT if variable in IN_FISH else SIGNIFICANT if variable in SMALL else DECIMAL


def in_order(rows: list[Summary]) -> list[Summary]:
    place = {name: index for index, name in enumerate(NAMES)}
    return sorted(rows, key=lambda row: place.get(row["variable"], len(place)))


def key(*views: FitView) -> str:
    present = (text for name, text in OPTIONAL_KEY.items() if any(v.of(name) for v in views))
    return " ".join([KEY, *present])


def parameter_cv(row: Summary) -> float | None:
    if row["variable"] not in IN_FISH:
        return cv(row)
    return (row["q975"] - row["q025"]) / NORMAL_WIDTH / row["median"] if row["median"] else None


def parameters(selection: Selection) -> Result:
    """A spawner-recruit fit's parameters and reference points, with 95% intervals."""
    view = view_of(selection)
    settings, rows, printed = view.fit.settings, [], []
    for row in in_order(view.parameters):
        variable, spread = row["variable"], parameter_cv(row)
        values, checks = [row["median"], row["q025"], row["q975"]], [row["ess"], row["r_hat"]]
        choices = [settings["solution"], settings["recruitment"]]
        rows.append([row_name(row), *values, *checks, row["mean"], row["sd"], spread, *choices])
        cells = [Cell(value, format_of(variable)) for value in values]
        noted = Cell(spread, footnote=LONG_TAIL * (variable in IN_FISH))
        printed.append(Row([label(row), *cells, noted, *checks]))
    span = ("95% credibility interval",)
    estimates = [
        Column("parameter", "Parameter"),
        Column("median", "Median", SIGNIFICANT),
        Column("lower", "Lower", SIGNIFICANT, span),
        Column("upper", "Upper", SIGNIFICANT, span),
    ]
    spread_column = Column("cv", "CV", DECIMAL)
    columns = [
        *(*estimates, ESS, R_HAT, Column("mean", "Mean", SIGNIFICANT)),
        *(Column("sd", "SD", SIGNIFICANT), spread_column),
        *(Column("solution", "Solution"), Column("recruitment", "Recruitment")),
    ]
    caption = f"Parameters and reference points of the spawner-recruit model for {view.subject}."
    layout = Table(
        "parameters", caption, [*estimates, spread_column, ESS, R_HAT], printed, [key(view)]
    )
    return view.result("parameters", caption, columns, rows, layouts=[layout])
