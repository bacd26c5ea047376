"""How long a user waits for the four-year Buskin sockeye report. Target: under 15 s."""

from benchmarks.scratch import fishdb, new_home, start_django


def main() -> None:
    home = new_home()
    start_django()
    from fishdb.demo import load_demo

    load_demo()
    options = ("--stock", "buskin-sockeye", "--years", "2014-2017", "--out", home / "report.pdf")
    costs = sorted(fishdb("report", "annual", *options) for _ in range(3))
    print(f"median of 3: {costs[1]}")


if __name__ == "__main__":
    main()
