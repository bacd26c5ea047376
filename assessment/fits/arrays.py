"""A fit's draws and bulky inputs, in the database and as downloads."""

import csv
import io
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from assessment.models import Fit, FitArray
from assessment.stats.draws import Variable
from fishdb.errors import FishdbError
from fishdb.spreadsheet_text import protect

if TYPE_CHECKING:
    from numpy.typing import NDArray

Role = FitArray.Role
DRAW_FORMATS = {"nc": "application/x-netcdf", "csv": "text/csv; charset=utf-8"}


def _packed(values: "NDArray[Any]", save: Any) -> bytes:
    out = io.BytesIO()
    save(out, values=values)
    return out.getvalue()


def _unpacked(row: FitArray) -> "NDArray[Any]":
    with np.load(io.BytesIO(row.content), allow_pickle=False) as archive:
        return archive["values"]


def store_inputs(fit: Fit, arrays: Mapping[str, "NDArray[Any]"]) -> None:
    for name, values in arrays.items():
        content = _packed(values, np.savez_compressed)
        FitArray.objects.create(fit=fit, role=Role.INPUT, name=name, content=content)


def stored_inputs(fit: Fit) -> dict[str, "NDArray[Any]"]:
    return {row.name: _unpacked(row) for row in fit.arrays.filter(role=Role.INPUT)}


def store_results(fit: Fit, arrays: Mapping[str, "NDArray[Any]"]) -> None:
    for name, values in arrays.items():
        content = _packed(values, np.savez_compressed)
        FitArray.objects.create(fit=fit, role=Role.RESULT, name=name, content=content)


def stored_array(fit: Fit, role: str, name: str) -> "NDArray[Any]":
    return _unpacked(fit.arrays.get(role=role, name=name))


def store_draws(fit: Fit, variables: Mapping[str, Variable]) -> None:
    for name, variable in variables.items():
        # Single precision is far finer than Monte Carlo error, and halves the bulk of the arrays.
        values = variable.values.astype(np.float32) if variable.coordinates else variable.values
        FitArray.objects.create(
            fit=fit,
            role=Role.DRAWS,
            name=name,
            coordinates=[list(axis) for axis in variable.coordinates.items()],
            content=_packed(values, np.savez),
        )


def draws(fit: Fit, *names: str) -> dict[str, Variable]:
    """Those of the named variables that the fit has, or all of them."""
    rows = fit.arrays.filter(role=Role.DRAWS).order_by("pk")
    return {
        row.name: Variable(_unpacked(row), dict(row.coordinates))
        for row in (rows.filter(name__in=names) if names else rows)
    }


def write_draws(fit: Fit, format: str) -> bytes:
    if format not in DRAW_FORMATS:
        raise FishdbError(f'Draws are written as .nc (NetCDF) or .csv, not "{format}".')
    if fit.status != Fit.Status.DONE:
        raise FishdbError(f"{fit} has no draws: it is {fit.status}.")
    return (_netcdf if format == "nc" else _csv)(fit, draws(fit))


def _netcdf(fit: Fit, variables: Mapping[str, Variable]) -> bytes:
    """In the group "posterior", where ArviZ looks."""
    import xarray

    arrays = {}
    axes: dict[str, list[Any]] = {}
    for name, variable in variables.items():
        # Variables that cover different years need axes of their own.
        own = {
            axis if axes.setdefault(axis, labels) == labels else f"{name}_{axis}": labels
            for axis, labels in variable.coordinates.items()
        }
        chains, count = variable.values.shape[:2]
        coordinates = {"chain": list(range(chains)), "draw": list(range(count)), **own}
        arrays[name] = xarray.DataArray(variable.values, coordinates, list(coordinates))
    about = {"stock": fit.stock.name, "model": fit.model, "seed": fit.seed}
    about["convergence"] = " ".join(fit.problems) or "converged"
    dataset = xarray.Dataset(arrays, attrs=about)
    return bytes(dataset.to_netcdf(engine="h5netcdf", group="posterior"))


def _csv(fit: Fit, variables: Mapping[str, Variable]) -> bytes:
    """A row a draw, and a column a quantity, as in escapement[2016]."""
    chains, count = next(iter(variables.values())).values.shape[:2]
    headings = ["chain", "draw", "converged"]
    columns: list[Any] = [np.repeat(np.arange(chains), count), np.tile(np.arange(count), chains)]
    columns.append(np.full(chains * count, fit.converged))
    for name, variable in variables.items():
        headings += variable.names(name)
        columns.append(variable.values.reshape(chains * count, -1))
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerow(map(protect, headings))
    np.savetxt(out, np.column_stack(columns), "%.8g", ",")
    return out.getvalue().encode()
