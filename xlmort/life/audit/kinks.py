"""Find values that break the run of a column: a lone slip whose removal leaves it as smooth as it is nearby."""

from collections.abc import Iterator

import numpy as np

from xlmort.arrays import Floats

# A slip must stand this far above the roughness around it. Published graduations have corners of up to about 9.
THRESHOLD = 12.0
_WINDOW = 9
_MAX_KINKS = 30


def _smooth_form(name: str, values: Floats) -> Floats:
    """What runs smoothly with age: expectancies as they are, and otherwise the log of the force of mortality."""
    with np.errstate(divide="ignore", invalid="ignore"):
        if name == "ex":
            return values
        force = -np.diff(np.log(values)) if name == "lx" else values if name == "mx" else -np.log1p(-values)
        logs = np.log(force)
    return np.where(np.isfinite(logs), logs, np.nan)


def _bends(name: str, values: Floats) -> Floats:
    return np.diff(_smooth_form(name, values), 3)


def kinks(name: str, values: Floats, rounding: Floats, testable: list[int]) -> Iterator[tuple[int, float]]:
    """The rows among `testable` that are out of line, the worst first, each with the value that would be in line."""
    values, left = values.copy(), set(testable)
    for _ in range(_MAX_KINKS):
        bends = _bends(name, values)
        size = np.abs(np.nan_to_num(bends))
        # Only a row near a large bend can be a kink.
        near = [row for row in sorted(left) if size[max(row - 4, 0) : row + 1].max(initial=0) > 2 * _usual(bends, row)]
        scored = [(_kink(name, values, rounding, bends, row), row) for row in near]
        (score, smoothed), row = max(scored, default=((0.0, 0.0), 0))
        if score < THRESHOLD:
            return
        values[row] = smoothed
        left.remove(row)
        yield row, smoothed


def _usual(bends: Floats, row: int) -> float:
    """The typical size of the bends around a row, not counting its own."""
    around = np.abs(np.append(bends[max(row - 4 - _WINDOW, 0) : max(row - 4, 0)], bends[row + 1 : row + 1 + _WINDOW]))
    around = around[~np.isnan(around)]
    return float(np.median(around)) if len(around) >= 3 else np.inf


def in_line(name: str, values: Floats, row: int) -> float | None:
    """The value at `row` that makes the column smoothest, by Gauss-Newton from its neighbours' mean."""
    if not 0 < row < len(values) - 1:
        return None
    first = max(row - 4, 0)
    trial, at = values[first : row + 5].copy(), row - first
    trial[at] = (trial[at - 1] + trial[at + 1]) / 2
    step = 1e-4 * max(abs(trial[at - 1] - trial[at + 1]), 1e-4 * abs(trial[at]), 1e-12)
    for _ in range(3):
        bends = np.nan_to_num(_bends(name, trial))
        trial[at] += step
        slope = (np.nan_to_num(_bends(name, trial)) - bends) / step
        trial[at] -= step + (slope @ bends / (slope @ slope) if slope.any() else 0)
    return float(trial[at]) if np.isfinite(trial[at]) and trial[at] > 0 else None


def _kink(name: str, values: Floats, rounding: Floats, bends: Floats, row: int) -> tuple[float, float]:
    smoothed = in_line(name, values, row)
    if smoothed is None or not abs(smoothed - values[row]) > 2.5 * rounding[row]:
        return 0.0, 0.0
    trial, own = values.copy(), slice(max(row - 4, 0), row + 1)
    trial[row] = smoothed
    after = _bends(name, trial)[own]
    trial[row] += rounding[row]
    from_rounding = np.abs(np.nan_to_num(_bends(name, trial)[own] - after)).max(initial=0) / 3
    removed = np.abs(np.nan_to_num(bends[own] - after)).max(initial=0)
    remaining = float(np.median(np.abs(np.nan_to_num(after))))
    return float(removed / max(_usual(bends, row), remaining, from_rounding, 1e-9)), smoothed
