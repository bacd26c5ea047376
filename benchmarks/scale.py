"""Pages, queries, import and reports at the size of a state, and at a tenth of it.

A state is 300 simulated stocks of 40 years, with a million daily counts and a million fish. Work on
one stock should cost the same at both sizes, and work on all of them ten times as much.
"""

import argparse
import datetime
import json
import random
import subprocess
import sys
from pathlib import Path
from statistics import quantiles

from benchmarks.scratch import fishdb, new_home, start_django

YEARS = range(1981, 2021)
DAYS = 84
AGES = ("1.2", "1.3", "2.2", "2.3", "")


def write_files(folder: Path, stocks: range) -> None:
    draw = random.Random(stocks.start)
    with (
        (folder / "stocks.csv").open("w") as listing,
        (folder / "counts.csv").open("w") as counts,
        (folder / "asl.csv").open("w") as fish,
        (folder / "run-table.csv").open("w") as runs,
    ):
        listing.write("slug,name,species,simulated\n")
        counts.write("stock,date,counted\n")
        fish.write("stock,date,sex,age,length\n")
        runs.write("stock,year,escapement,harvest,harvest_cv\n")
        for slug in (f"example-{number}" for number in stocks):
            listing.write(f"{slug},Simulated {slug},sockeye,yes\n")
            for year in YEARS:
                runs.write(f"{slug},{year},,{draw.randrange(9000)},0.1\n")
                for day in range(DAYS):
                    date = datetime.date(year, 6, 1) + datetime.timedelta(day)
                    counts.write(f"{slug},{date},{draw.randrange(1 + day * (DAYS - day))}\n")
                    date -= datetime.timedelta(day % 7)
                    measures = (draw.choice("MF"), draw.choice(AGES), draw.randrange(450, 620))
                    fish.write(f"{slug},{date},{','.join(map(str, measures))}\n")


def measure(stocks: int) -> dict[str, float]:
    """Seconds that each piece of work takes."""
    home, seconds = new_home(), {}

    def run(name: str, *arguments: object) -> None:
        seconds[name] = fishdb(*arguments).seconds

    for label, numbers in (("import all", range(stocks)), ("import one more", range(999, 1000))):
        write_files(home, numbers)
        fishdb("import", "stocks", home / "stocks.csv")
        for kind in ("counts", "asl", "run-table"):
            run(f"{label}: {kind}", "import", kind, home / f"{kind}.csv", "--create")
    run("table of all runs", "table", "runs", "--format", "csv")
    run(
        "table of one composition",
        "table",
        "composition",
        "--stock",
        "example-1",
        "--format",
        "csv",
    )
    report = ("--stock", "example-1", "--years", "2017-2020", "--out", home / "report.pdf")
    run("annual report", "report", "annual", *report)
    run("backup", "backup", home / "backup.zip")

    start_django()
    from benchmarks.pages import time_pages

    for name, times in time_pages(20).items():
        seconds[f"page, 95th percentile: {name}"] = quantiles(times, n=20)[-1] / 1000
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stocks", type=int, help="Measure only this size, and print JSON.")
    if stocks := parser.parse_args().stocks:
        print(json.dumps(measure(stocks)))
        return
    command = [sys.executable, "-m", "benchmarks.scale", "--stocks"]
    tenth, state = (json.loads(subprocess.check_output([*command, size])) for size in ("30", "300"))
    print(f"{'Seconds':42}{'A tenth':>9}{'A state':>9}{'Ratio':>7}")
    for name in tenth:
        print(f"{name:42}{tenth[name]:9.2f}{state[name]:9.2f}{state[name] / tenth[name]:7.1f}")


if __name__ == "__main__":
    main()
