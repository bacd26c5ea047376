"""What a user waits for when fitting the spawner-recruit model.

Targets: 90 s the first time on a machine, 30 s from the command line, 10 s in a running worker.
"""

import os
import time

from benchmarks.scratch import fishdb, new_home, start_django

STOCKS = ("chilkat-sockeye", "buskin-sockeye")


def main() -> None:
    os.environ["FISHDB_CACHE"] = str(new_home() / "cache")
    start_django()
    from assessment.fits.running import run_fit
    from assessment.fits.store import new_fit
    from fishdb.demo import load_demo
    from fishdb.lookup import find_stock
    from fishdb.site.demo_fits import store_demo_settings

    load_demo()
    store_demo_settings()
    print(f"first on a machine: {fishdb('fit', 'spawner-recruit', '--stock', STOCKS[0])}")
    for slug in STOCKS:
        print(f"command line, {slug}: {fishdb('fit', 'spawner-recruit', '--stock', slug)}")
    for slug in STOCKS:
        for seed in (2, 3):  # The first leaves the model loaded, as it is in a worker.
            start = time.perf_counter()
            run_fit(new_fit(find_stock(slug), "spawner-recruit", seed=seed))
        print(f"refit, {slug}: {time.perf_counter() - start:.1f} s")


if __name__ == "__main__":
    main()
