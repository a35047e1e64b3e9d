"""Unit conversion."""

import numpy as np
from numpy.typing import NDArray

from broodline.errors import InputError, suggest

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


def convert(values: NDArray[np.float64], source: str, target: str) -> NDArray[np.float64]:
    """Values in the target units. With no source units, the target is only a label."""
    source, target = ALIASES.get(source, source), ALIASES.get(target, target)
    if not source or not target or source == target:
        return values
    kind, size, zero = UNITS.get(source, ("", 1.0, 0.0))
    alike = [name for name, (other, _, _) in UNITS.items() if other == kind]
    if target not in alike:
        raise InputError(f'{source} cannot be converted to "{target}". {suggest(target, alike)}')
    _, target_size, target_zero = UNITS[target]
    return np.round((values * size + zero - target_zero) / target_size, 10)  # 20 degC is 68 degF exactly
