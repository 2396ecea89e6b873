"""The identities between a life table's columns. Each is linear in any one of its cells."""

import math
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Identity:
    """`residual` is 0 for the `cells`, where a + marks the next age. A `yearly` one holds for single ages after 0."""

    text: str
    cells: tuple[str, ...]
    residual: Callable[..., float]
    yearly: bool = False


def _identity(text: str, cells: str, residual: Callable[..., float], yearly: bool = False) -> Identity:
    return Identity(text, tuple(cells.split()), residual, yearly)


def identities(columns: set[str], discount: float) -> list[list[Identity]]:
    """Groups of rival conventions, of which a sound table follows one each."""
    rate = "qx" if "qx" in columns else "px"

    def dying(value: float) -> float:
        return value if rate == "qx" else 1 - value

    groups = [
        [_identity("l(x+1) = lx - dx", "lx lx+ dx", lambda lx, l1, d: lx - d - l1)],
        [_identity("dx = lx qx", f"lx dx {rate}", lambda lx, d, r: lx * dying(r) - d)],
        [_identity("l(x+1) = lx (1 - qx)", f"lx lx+ {rate}", lambda lx, l1, r: lx * (1 - dying(r)) - l1)],
        [_identity("px = 1 - qx", "qx px", lambda q, p: 1 - q - p)],
        [
            _identity("mx = qx / (1 - qx/2)", f"mx {rate}", lambda m, r: m * (1 - dying(r) / 2) - dying(r), True),
            _identity("mx = -ln(1 - qx)", f"mx {rate}", lambda m, r: _force(dying(r)) - m, True),
            _identity(
                "mx = qx / (1 - (1 - ax) qx)",
                f"mx {rate} ax",
                lambda m, r, a: m * (1 - (1 - a) * dying(r)) - dying(r),
                True,
            ),
        ],
        [_identity("mx = dx / Lx", "mx dx Lx", lambda m, d, lived: m * lived - d)],
        [
            _identity("Lx = (lx + l(x+1)) / 2", "Lx lx lx+", lambda lived, lx, l1: (lx + l1) / 2 - lived, True),
            _identity("Lx = l(x+1) + ax dx", "Lx lx lx+ ax", lambda lived, lx, l1, a: l1 + a * (lx - l1) - lived, True),
        ],
        [_identity("Tx = T(x+1) + Lx", "Tx Tx+ Lx", lambda t, t1, lived: t1 + lived - t)],
        [_identity("ex = Tx / lx", "ex Tx lx", lambda e, t, lx: e * lx - t)],
        [
            _identity("Sx = L(x+1) / Lx", "Sx Lx Lx+", lambda s, lived, next_lived: s * lived - next_lived, True),
            _identity("Sx = S(x+1) + Nx", "Sx Sx+ Nx", lambda s, s1, n: s1 + n - s),
        ],
        [_identity("Nx = N(x+1) + Dx", "Nx Nx+ Dx", lambda n, n1, d: n1 + d - n)],
        [_identity("Mx = M(x+1) + Cx", "Mx Mx+ Cx", lambda m, m1, c: m1 + c - m)],
        [_identity("Rx = R(x+1) + Mx", "Rx Rx+ Mx", lambda r, r1, m: r1 + m - r)],
        [_identity("D(x+1) = v px Dx", "Dx Dx+ lx lx+", lambda d, d1, lx, l1: discount * d * l1 - d1 * lx, True)],
        [_identity("Cx = v Dx - D(x+1)", "Cx Dx Dx+", lambda c, d, d1: discount * d - d1 - c, True)],
    ]
    if "Lx" not in columns:
        groups.append(
            [
                _identity(
                    "Tx = T(x+1) + (lx + l(x+1)) / 2",
                    "Tx Tx+ lx lx+",
                    lambda t, t1, lx, l1: t1 + (lx + l1) / 2 - t,
                    True,
                )
            ]
        )
    if not {"Tx", "lx"} <= columns:
        groups.append(_expectancy(columns, rate, dying))
    usable = [[one for one in group if {cell.rstrip("+") for cell in one.cells} <= columns] for group in groups]
    return [group for group in usable if group]


def _expectancy(columns: set[str], rate: str, dying: Callable[[float], float]) -> list[Identity]:
    def rule(text: str, before: float, after: float) -> Identity:
        if "lx" in columns:
            return _identity(text, "ex ex+ lx lx+", lambda e, e1, lx, l1: l1 * (e1 + after) - lx * (e - before), True)
        return _identity(text, f"ex ex+ {rate}", lambda e, e1, r: (1 - dying(r)) * (e1 + after) - (e - before), True)

    return [rule("ex - 1/2 = px (e(x+1) + 1/2)", 0.5, 0.5), rule("ex = px (e(x+1) + 1)", 0, 1)]


def _force(qx: float) -> float:
    return -math.log(max(1 - qx, 1e-300))
