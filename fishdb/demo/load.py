"""Adding the demo stocks that a database does not have yet."""

from pathlib import Path

from django.db import transaction

from fishdb.demo.files import Row, Rows, read_csv, read_folder
from fishdb.demo.kinds import KINDS, Kind
from fishdb.demo.writer import Writer
from fishdb.errors import FishdbError
from fishdb.models import Fishery, Import, ReferenceGoal, Stock
from fishdb.site.paths import bundled


@transaction.atomic
def load_demo(root: Path | None = None) -> list[Stock]:
    """Load every folder of `fixtures/demo`, or of `root`, and return the stocks that were added.

    A stock whose slug exists is left as it is. If anything fails, nothing is stored.
    """
    root = root or bundled("fixtures") / "demo"
    added: list[Stock] = []
    for listing in sorted(root.glob("*/stocks.csv")):
        present = set(Stock.objects.values_list("slug", flat=True))
        if missing := [row for row in read_csv(listing) if row["slug"] not in present]:
            added += _load_folder(listing.parent, missing)
    return added


def _load_folder(folder: Path, stocks: list[Row]) -> list[Stock]:
    _check_names(stocks)
    rows = read_folder(folder)
    if (parameters := folder / "simulation.toml").exists():
        _add_simulated(rows, parameters)
    slugs = [stock["slug"] for stock in stocks]
    listed = {stock["slug"] for stock in rows["stocks"]}
    if (
        unknown := {row["stock"] for kind in rows.values() for row in kind if "stock" in row}
        - listed
    ):
        raise FishdbError(f"{folder / 'stocks.csv'} does not list {', '.join(sorted(unknown))}.")

    # Fisheries that only the stocks already present use are not touched.
    links = rows["stock_fisheries"]
    idle = {link["fishery"] for link in links}
    idle -= {link["fishery"] for link in links if link["stock"] in slugs}
    shared = _shared_fisheries(rows, idle)
    rows["stocks"] = stocks
    rows["fisheries"] = [row for row in rows["fisheries"] if row["name"] not in {*idle, *shared}]

    made_by = Import.objects.create(
        kind="demo", options={"folder": folder.name}, summary=f"Added {', '.join(slugs)}."
    )
    writer = Writer(made_by, shared.values())
    for kind in KINDS:
        wanted = [
            row
            for row in rows[kind.name]
            if row.get("stock", slugs[0]) in slugs and row.get("fishery") not in idle
        ]
        writer.write(kind, _without_stored(kind, wanted, shared))
    if (genetics := folder / "genetics.toml").exists():
        _add_genotypes(genetics, slugs, made_by)
    return list(Stock.objects.filter(slug__in=slugs))


def _add_genotypes(path: Path, slugs: list[str], made_by: Import) -> None:
    from fishdb.demo.genotyped import GeneticsWriter
    from fishdb.demo.simulation.genetics import read_parameters, simulate_genetics

    parameters = read_parameters(path)
    if parameters["stock"] in slugs:
        stock = Stock.objects.get(slug=parameters["stock"])
        GeneticsWriter(stock, made_by).write(simulate_genetics(parameters))


def _add_simulated(rows: Rows, parameters: Path) -> None:
    from fishdb.demo.simulation import simulate  # NumPy is slow to import, and seldom needed here.

    if any(row.get("simulated") != "true" for row in (*rows["stocks"], *rows["fisheries"])):
        raise FishdbError(f"Every stock and fishery beside {parameters} must be marked simulated.")
    for kind, simulated in simulate(parameters).rows.items():
        rows[kind] += simulated


def _check_names(stocks: list[Row]) -> None:
    for row in stocks:
        if other := Stock.objects.filter(name=row["name"]).first():
            raise FishdbError(
                f"The demo stock {row['slug']} cannot be added: the stock {other.slug} is already "
                f'named "{other.name}". Rename that one, or give the demo a FISHDB_HOME of its own.'
            )


def _shared_fisheries(rows: Rows, idle: set[str]) -> dict[str, Fishery]:
    """The folder's fisheries that an earlier load made. Demo figures never go into a user's own."""
    shared = {}
    for row in rows["fisheries"]:
        fishery = Fishery.objects.filter(area=row["area"], name=row["name"]).first()
        if fishery is None or fishery.name in idle:
            continue
        if not fishery.history.filter(history_type="+", history_import__kind="demo").exists():
            raise FishdbError(
                f"The demo cannot be added: a fishery {fishery} exists already. "
                "Rename that one, or give the demo a FISHDB_HOME of its own."
            )
        shared[fishery.name] = fishery
    return shared


def _without_stored(kind: Kind, rows: list[Row], shared: dict[str, Fishery]) -> list[Row]:
    """Drop the records of no one stock that are there already, such as a shared fishery's."""

    def stored(row: Row) -> bool:
        if kind.model is ReferenceGoal:
            same = ReferenceGoal.objects.filter(species__name=row["species"], system=row["system"])
            return same.exists()
        if "stock" in row or row.get("fishery") not in shared:
            return False
        match = {"fishery": shared[row["fishery"]], "year": row.get("year") or row["date"][:4]}
        if "species" in row:
            match["species__name"] = row["species"]
        if "measure" in row:
            match["measure"] = row["measure"]
        return kind.model._default_manager.filter(**match).exists()

    return [row for row in rows if not stored(row)]
