"""The data that a fit was given, as they stood then."""

from assessment.stats.spawner_recruit.inputs import EscapementSeries, Observation
from reports.selection import Selection
from reports.table import COUNT, PROPORTION, SIGNIFICANT, Column, Format, Result, Row, Table, Value
from reports.tables.parts import YEAR_COLUMN, fish, sentence_case
from reports.tables.state_space.view import view_of

KINDS = {"absolute": "", "index": " (index)", "undercount": " (undercount)"}
TENTHS = Format("number", 1)


def series_title(series: EscapementSeries) -> str:
    return sentence_case(series.name) + KINDS[series.kind]


def _pair(seen: Observation | None) -> list[Value]:
    """No harvest has no CV."""
    return [seen.value, seen.cv if seen.value else ""] if seen else [None, None]


def fit_inputs(selection: Selection) -> Result:
    """The escapements, harvests, age counts and covariates that a fit was given."""
    view = view_of(selection)
    data = view.data
    observed = [
        *(
            (each.kind, each.name, series_title(each), each.observations)
            for each in data.escapements
        ),
        ("harvest", "below_weir", "Harvest", data.harvest_below),
    ]
    if any(each is None or each.value for each in data.harvest_above):
        observed[-1] = ("harvest", "below_weir", "Harvest below the weir", data.harvest_below)
        observed.append(("harvest", "above_weir", "Harvest above the weir", data.harvest_above))
    plain = [("covariate", each.name, each.name, each.values) for each in data.covariates]
    if any(data.unreturned):
        plain.insert(0, ("harvest", "unreturned", "Unreturned permits", data.unreturned))
    rows: list[list[Value]] = []
    numbers, ages = [], []
    for year in selection.among(data.years):
        index = year - data.first_year
        pairs = [_pair(values[index]) for *_, values in observed]
        rows += [[year, *each[:2], *pair] for each, pair in zip(observed, pairs, strict=True)]
        # Broods that have not begun to return are not in the model, whatever was filled in.
        returned = year + data.ages[0] <= data.years[-1]
        others = [each[3][index] if returned or each[0] == "harvest" else None for each in plain]
        rows += [[year, *each[:2], value, None] for each, value in zip(plain, others, strict=True)]
        counts = [
            count if any(data.age_counts[index]) else None for count in data.age_counts[index]
        ]
        rows += [
            [year, "age_count", str(a), n, None] for a, n in zip(data.ages, counts, strict=True)
        ]
        numbers.append(Row([year, *(value for pair in pairs for value in pair), *others]))
        ages.append(Row([year, *counts, sum(data.age_counts[index]) or None]))

    number_columns = [YEAR_COLUMN]
    for place, (_, _, title, _) in enumerate(observed):
        number_columns.append(fish(f"value_{place}", "Fish", title))
        number_columns.append(Column(f"cv_{place}", "CV", PROPORTION, (title,)))
    for place, (kind, _, title, values) in enumerate(plain):
        whole = kind == "harvest" or all(value == int(value) for value in values)
        number_columns.append(Column(f"other_{place}", title, COUNT if whole else SIGNIFICANT))
    age_columns = [
        YEAR_COLUMN,
        *(Column(f"age_{age}", f"Age {age}", TENTHS, ("Age count",)) for age in data.ages),
        Column("size", "Effective sample size", TENTHS),
    ]
    notes = ["A dash means that there was no observation."]
    ending = f"given to the spawner-recruit model for {view.subject}."
    by_brood = ["Covariates are by brood year."] * bool(data.covariates)
    layouts = [
        Table(
            "fit-inputs",
            f"Escapements and harvests {ending}",
            number_columns,
            numbers,
            [*notes, *by_brood],
        ),
        Table("fit-input-ages", f"Age counts of the total run {ending}", age_columns, ages, notes),
    ]
    columns = [
        *(YEAR_COLUMN, Column("kind", "Kind"), Column("name", "Name")),
        *(Column("value", "Value", SIGNIFICANT), Column("cv", "CV", PROPORTION)),
    ]
    return view.result("fit-inputs", f"Data {ending}", columns, rows, layouts=layouts)
