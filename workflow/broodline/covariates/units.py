"""Unit conversion."""

import numpy as np
from numpy.typing import NDArray

from broodline.errors import InputError, Problem, WayOut, suggest
from broodline.project.files import Json
from broodline.sources.series import Series

# unit: (what it measures, its size in the metric unit, the metric value of its zero)
UNITS = {
    "m3/s": ("flow", 1.0, 0.0),
    "ft3/s": ("flow", 0.3048**3, 0.0),
    "kcfs": ("flow", 1000 * 0.3048**3, 0.0),
    "degC": ("temperature", 1.0, 0.0),
    "degF": ("temperature", 5 / 9, -160 / 9),
    "m": ("length", 1.0, 0.0),
    "mm": ("length", 0.001, 0.0),
    "ft": ("length", 0.3048, 0.0),
    "in": ("length", 0.0254, 0.0),
}
ALIASES = {"cfs": "ft3/s", "cms": "m3/s", "C": "degC", "F": "degF", "°C": "degC", "°F": "degF"}


def source_units(series: Series, entry: Json) -> str:
    """A covariate's `source_units` stand in where the source names none that can be converted."""
    units = series.units if series.units in UNITS else entry.get("source_units") or series.units
    if series.is_gauge and not units and (wanted := str(entry.get("units", ""))):
        text = (
            f'{series.name} does not give its units, so they cannot be converted to "{wanted}". Give them as'
            " `source_units`, or run `broodline refresh` if Broodline downloaded it."
        )
        choices = _alike(ALIASES.get(wanted, wanted)) or [wanted]
        raise InputError(
            Problem(text, answers=[WayOut(f"It is in {x}", {"source_units": x}) for x in choices])
        )
    return units


def _alike(unit: str) -> list[str]:
    return [name for name, (kind, _, _) in UNITS.items() if unit in UNITS and kind == UNITS[unit][0]]


def convert(values: NDArray[np.float64], source: str, target: str) -> NDArray[np.float64]:
    """Values in the target units. With no source units, the target is only a label."""
    source, target = ALIASES.get(source, source), ALIASES.get(target, target)
    if not source or not target or source == target:
        return values
    if target not in _alike(source):
        text = f'{source} cannot be converted to "{target}". {suggest(target, _alike(source))}'
        raise InputError(Problem(text, answers=[WayOut(f"Leave it in {source}", {"units": source})]))
    (_, size, zero), (_, target_size, target_zero) = UNITS[source], UNITS[target]
    return np.round((values * size + zero - target_zero) / target_size, 10)  # 20 degC is 68 degF exactly
