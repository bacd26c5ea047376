"""Which stock each row belongs to, leaving out the rows of other species and sites."""

import re
from collections import Counter
from collections.abc import Iterable

from fishdb.importers.directory import Directory, choices
from fishdb.importers.fields import simplify
from fishdb.importers.findings import Refusal
from fishdb.importers.reading.sheet import as_text
from fishdb.importers.species import Named, run_named
from fishdb.importers.table import Row, Table
from fishdb.models import Stock

_NOT_IN_RUN = re.compile(r"smolt|fry|parr|juvenile|kelt", re.I)


def left_out(table: Table, field: str, values: Counter[str], level: str = "note") -> None:
    if values:
        listed = choices(f"{value} ({n:,})" for value, n in values.items())
        unknown = (field, level) == ("species", "warning")
        advice = " A species' other names can be added in the admin." * unknown
        table.say(
            "warning" if level == "warning" else "note",
            f"other_{field}",
            f"Rows left out: {listed}.{advice}",
            field,
        )


def at_site(table: Table, rows: list[Row], name: str) -> list[Row]:
    """The rows of the site named, if the file has several."""
    sites = Counter(row.text("site") for row in rows)
    if not name or len({simplify(site) for site in sites}) < 2:
        return rows
    chosen = [row for row in rows if simplify(row.text("site")) == simplify(name)]
    if not chosen:
        raise Refusal("unknown_site", f'No row is of "{name}". There are: {choices(sites, name)}.')
    left_out(
        table, "site", Counter({s: n for s, n in sites.items() if simplify(s) != simplify(name)})
    )
    return chosen


def rows_of_one_site(table: Table, rows: list[Row] | None = None) -> list[Row]:
    """For figures that have no site of their own, so that those of several would be mixed."""
    rows = at_site(table, list(table.rows()) if rows is None else rows, table.options.site)
    sites = {simplify(row.text("site")): row.text("site") for row in rows if row.text("site")}
    if len(sites) > 1 and not table.has("stock"):
        listed = choices(sites.values(), table.options.stock)
        raise Refusal("which_site", f"The file has several places. Pick one with --site: {listed}.")
    return rows


def without_juveniles(table: Table, rows: list[Row]) -> list[Row]:
    """A weir counts smolts and kelts on their way down, and they are no part of the run."""
    stages = Counter(row.text("maturity") for row in rows)
    others = Counter({stage: n for stage, n in stages.items() if _NOT_IN_RUN.search(stage)})
    left_out(table, "maturity", others, "warning")
    return [row for row in rows if row.text("maturity") not in others] if others else rows


def warn_of_runs(table: Table, rows: list[Row]) -> None:
    """Early and late runs are usually separate stocks, but a file may keep them in one column."""
    for index in table.free():
        values = {as_text(cell) for cell in {row.at(index) for row in rows}} - {""}
        if all(map(run_named, values)) and len(set(map(run_named, values))) > 1:
            flag = f'--where "{table.headings[index]}={min(values)}"'
            message = f"Several runs are taken together: {choices(values)}. Pick one with {flag}."
            table.say("warning", "several_runs", message)


def chosen_stock(table: Table, rows: Iterable[Row], directory: Directory) -> Stock | None:
    """The stock that the user named. A new one takes the file's species if it has just one."""
    if not table.options.stock:
        return None
    found = {directory.names.find(text) for text in {row.text("species") for row in rows}}
    only = found.pop() if len(found) == 1 else None
    stock = directory.stock(table.options.stock, only.species if only else None)
    if directory.wanted and directory.wanted.species != stock.species:
        raise Refusal("wrong_species", f"{stock} is {stock.species}, not {table.options.species}.")
    return stock


def _may_be_of(table: Table, directory: Directory, wanted: Named) -> bool:
    """Workbooks often have a sheet for each species, and say so only in its name or title."""
    names = directory.names
    if any(names.in_heading(heading) == wanted.species for heading in table.headings):
        return True
    across = any(map(str.isdigit, table.columns))
    above = table.sheet.rows[table.header - 1] if table.header and across else []
    if len(spans := {names.in_heading(as_text(cell)) for cell in above} - {None}) > 1:
        raise Refusal(
            "which_species",
            f"The columns are of several species: {choices(map(str, spans))}. "
            "Pick the headings and rows of one with --cells.",
        )
    tab = table.sheet.name
    # Initials may stand for a site, as "SS" for the south side.
    named = names.in_title(tab) or (names.in_heading(tab) if len(tab) > 2 else None)
    if named and named != wanted.species:
        table.say("warning", "other_species", f"This sheet is of {named}, and is left out.")
        return False
    if (named := names.in_title(table.titles)) and named != wanted.species:
        table.say("warning", "other_species", f"The title says {named}, not {wanted.species}.")
    return True


def of_species(table: Table, rows: list[Row], directory: Directory, wanted: Named) -> list[Row]:
    if not table.has("species"):
        return rows if _may_be_of(table, directory, wanted) else []
    kept, runs = [], set()
    others: Counter[str] = Counter()
    unknown: Counter[str] = Counter()
    for row in rows:
        text = row.text("species")
        named = directory.names.find(text)
        if named and named.species == wanted.species and wanted.run in ("", named.run):
            kept.append(row)
            runs.add(named.run)
        elif named:
            others[text] += 1
        elif not text or (text not in unknown and directory.names.resembles(text, wanted.species)):
            row.error(
                "unknown_species", f"Is this {wanted.species}? Give the species' name.", "species"
            )
        else:
            unknown[text] += 1
    left_out(table, "species", others)
    left_out(table, "species", unknown, "warning")
    if len(runs) > 1:
        listed = choices(f"{wanted.species} {run}".strip() for run in runs)
        raise Refusal("which_run", f"The file has several runs: {listed}. Pick one with --species.")
    return kept


def by_stock(
    table: Table, directory: Directory, rows: list[Row] | None = None, *, any_species: bool = False
) -> dict[Stock, list[Row]]:
    """With `any_species`, as for a fishery's records, only --species leaves a species out."""
    options = table.options
    rows = list(table.rows()) if rows is None else rows
    if table.has("stock") and options.stock:
        # Other offices' files use this column for names of their own.
        names = Counter(row.text("stock") for row in rows)
        if len(names) > 1:
            rows = [row for row in rows if simplify(row.text("stock")) == simplify(options.stock)]
            if not rows:
                message = f"The file has several stocks: {choices(names)}. Pick one with --where."
                raise Refusal("which_stock", message)
    stock = chosen_stock(table, rows, directory)
    wanted = directory.wanted or (Named(stock.species) if stock and not any_species else None)
    if wanted:
        rows = of_species(table, rows, directory, wanted)
    if stock:
        name = rows[0].text("stock") if rows else ""
        if name and Stock.objects.filter(slug=name).exclude(pk=stock.pk).exists():
            raise Refusal(
                "wrong_stock", f"The file is of {name}. To copy it, add --map stock=ignore."
            )
        return {stock: rows}

    grouped: dict[Stock, list[Row]] = {}
    for row in rows:
        named = directory.names.find(row.text("species")) or wanted
        if name := row.text("stock"):
            own = directory.stock(name, named.species if named and not any_species else None)
            if named and named.species != own.species and not any_species:
                row.error("wrong_species", f"{own} is {own.species}.", "species")
        elif not (table.has("site") and (table.has("species") or wanted)) or any_species:
            raise Refusal("which_stock", "The file does not name its stock. Give --stock.")
        elif named and row.text("site"):
            own = directory.stock_at(row.text("site"), named)
        else:
            field = "site" if named else "species"
            row.error(
                f"unknown_{field}", f"Give a known {field}, or pick rows with --{field}.", field
            )
            continue
        grouped.setdefault(own, []).append(row)
    return grouped
