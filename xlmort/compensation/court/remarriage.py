"""The chance of remarriage, by the table of the Military High Administrative Court (AYİM)."""

from xlmort.data import load_grid

POINTS_PER_CHILD = 5


def remarriage_rate(age: float, children: int, column: str = "widow") -> float:
    """By completed age, less five points for each child under 18. `column` is "widow", or "adapted" for a widower.

    >>> remarriage_rate(31, 1), remarriage_rate(34.9, 2), remarriage_rate(56, 0)
    (0.12, 0.07, 0.0)
    """
    for _, last_age, widow, adapted in load_grid("remarriage_ayim")[1:]:
        if age // 1 <= float(str(last_age)):
            return max(float(str(widow if column == "widow" else adapted)) - POINTS_PER_CHILD * children, 0) / 100
    return 0.0
