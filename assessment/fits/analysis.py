"""What a model must provide in order to be queued, stored and checked like the others."""

import hashlib
import json
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any

from assessment.assess import Assessment
from fishdb.errors import FishdbError

if TYPE_CHECKING:
    from assessment.stats.draws import Posterior, Progress

Settings = Mapping[str, Any]


@dataclass(frozen=True)
class Setting:
    """`read` turns text into a JSON value, or raises ValueError saying what it takes."""

    name: str
    default: Any
    help: str
    read: Callable[[str], Any] = str
    choices: tuple[str, ...] = ()

    def parse(self, value: Any) -> Any:
        text = "" if value is None else str(value).strip()
        if not text:
            return (
                self.default if self.default is None or self.read is not str or self.choices else ""
            )
        try:
            if self.choices and text.lower() not in self.choices:
                raise ValueError(f"Choose from: {', '.join(self.choices)}.")
            return self.read(text.lower() if self.choices else text)
        except ValueError as error:
            raise FishdbError(f'"{text}" will not do for {self.name}. {error}') from None


def number(least: float, most: float, whole: bool = False) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            value = int(text) if whole else float(text)
        except ValueError:
            value = math.nan
        if not least <= value <= most:
            raise ValueError(f"Give a {'whole ' * whole}number from {least:g} to {most:g}.")
        return value

    return read


def yes_or_no(name: str, default: bool, help: str) -> Setting:
    def read(text: str) -> bool:
        if text.lower() not in ("yes", "true", "on", "1", "no", "false", "off", "0"):
            raise ValueError("Say yes or no.")
        return text.lower() in ("yes", "true", "on", "1")

    return Setting(name, default, help, read)


@dataclass(frozen=True)
class Inputs:
    """All that a fit reads. `data` must survive JSON, and `arrays` hold the bulky parts."""

    data: dict[str, Any]
    arrays: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Output:
    """`summary` is JSON. Its "parameters" are rows from `assessment.fits.summaries.describe`."""

    posterior: "Posterior"
    summary: dict[str, Any]
    problems: Sequence[str] = ()
    arrays: Mapping[str, Any] = field(default_factory=dict)
    """Results that are not draws, and are too bulky for the summary."""


class Analysis(ABC):
    name: str
    title: str
    settings: Sequence[Setting]
    table: str
    """The name of the table that sums a fit up."""
    libraries: Sequence[str] = ()
    """The distributions whose versions can change its results."""

    @abstractmethod
    def inputs(self, assessment: Assessment, settings: Settings) -> Inputs:
        """Read the records, or raise FishdbError saying what is lacking. No heavy imports here."""

    @abstractmethod
    def run(self, inputs: Inputs, settings: Settings, seed: int, progress: "Progress") -> Output:
        """Fit, without touching the database."""

    def fingerprint(self, assessment: Assessment, settings: Settings) -> str:
        """Changes whenever the inputs do. A model with bulky inputs can find a quicker way."""
        inputs = self.inputs(assessment, settings)
        return digest(
            inputs.data, *(inputs.arrays[name].tobytes() for name in sorted(inputs.arrays))
        )

    def parse(self, given: Settings) -> dict[str, Any]:
        known = {setting.name: setting for setting in self.settings}
        parsed = {}
        for name, value in given.items():
            if (setting := known.get(name.strip().replace("-", "_"))) is None:
                near = ", ".join(get_close_matches(name, known, 4, 0.5) or known)
                raise FishdbError(f'The {self.name} model has no setting "{name}". Try: {near}.')
            parsed[setting.name] = setting.parse(value)
        return parsed

    @property
    def defaults(self) -> dict[str, Any]:
        return {setting.name: setting.default for setting in self.settings}


def digest(data: Any, *blobs: bytes) -> str:
    """Sums differ in their last digits from one database to another, so floats are cut to ten."""
    text = json.dumps(data, sort_keys=True, default=str)
    rounded = json.loads(text, parse_float=lambda figures: float(f"{float(figures):.10g}"))
    hashed = hashlib.sha256(json.dumps(rounded).encode())
    for blob in blobs:
        hashed.update(blob)
    return hashed.hexdigest()
