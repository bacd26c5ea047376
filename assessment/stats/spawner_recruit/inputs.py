"""What the state-space model is fitted to. Every sequence has an entry for each calendar year."""

from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Observation:
    """A number of fish and its coefficient of variation, which is above 0."""

    value: float
    cv: float


@dataclass(frozen=True)
class EscapementSeries:
    """An absolute series is unbiased, an index is off by an unknown factor, and an undercount
    misses a share of the fish that varies from year to year.

    A series `at_weir` sees fish before the harvest above the weir; any other sees spawners.
    """

    name: str
    kind: Literal["absolute", "index", "undercount"]
    at_weir: bool
    observations: tuple[Observation | None, ...]


@dataclass(frozen=True)
class Covariate:
    """By brood year. The Ricker residual gains a coefficient times the value, as it is given."""

    name: str
    values: tuple[float, ...]


@dataclass(frozen=True)
class RunData:
    first_year: int
    ages: tuple[int, ...]
    """Consecutive total ages."""
    escapements: tuple[EscapementSeries, ...]
    harvest_below: tuple[Observation | None, ...]
    """None is not known, and a value of 0 is no harvest. Without `unreturned`."""
    harvest_above: tuple[Observation | None, ...]
    unreturned: tuple[float, ...]
    """What unreturned permits took below the weir, if they fished as returned ones did."""
    age_counts: tuple[tuple[float, ...], ...]
    """The run's effective sample by age, which may be fractional. All 0 in a year without ages."""
    covariates: tuple[Covariate, ...] = ()

    @property
    def years(self) -> range:
        return range(self.first_year, self.first_year + len(self.harvest_below))

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "RunData":
        """The inverse of `dataclasses.asdict`."""

        def observed(entries: list[Any]) -> tuple[Observation | None, ...]:
            return tuple(entry and Observation(**entry) for entry in entries)

        return cls(
            data["first_year"],
            tuple(data["ages"]),
            tuple(
                EscapementSeries(s["name"], s["kind"], s["at_weir"], observed(s["observations"]))
                for s in data["escapements"]
            ),
            observed(data["harvest_below"]),
            observed(data["harvest_above"]),
            tuple(data["unreturned"]),
            tuple(map(tuple, data["age_counts"])),
            tuple(Covariate(each["name"], tuple(each["values"])) for each in data["covariates"]),
        )
