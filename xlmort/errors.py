"""The errors that users see. Each message names the place and the remedy."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from xlmort.arrays import Bools, Numbers


class XlmortError(ValueError):
    """A fault in the input. `code` is the spreadsheet error that stands for it."""

    code = "#VALUE!"


class InputError(XlmortError):
    """Input of the wrong kind or shape."""


class DomainError(XlmortError):
    """A number for which there is no answer."""

    code = "#NUM!"


class NotFoundError(XlmortError):
    """A name, age or year that is not there."""

    code = "#N/A"


class ElementError(DomainError):
    """Some elements of an array have no answer. The add-in marks those and values the rest."""

    def __init__(self, failed: Bools, message: str, values: tuple[Numbers, ...]) -> None:
        self.failed = failed
        self._message = message
        self._values = values
        super().__init__(self.reason(int(np.argmax(failed))))

    def reason(self, index: int) -> str:
        """The message for the element at a flat index."""
        if not self._values:
            return self._message
        return self._message.format(*(np.broadcast_to(v, self.failed.shape).flat[index] for v in self._values))


def require(holds: Bools | np.bool_ | bool, message: str, *values: Numbers) -> None:
    """Raise for the elements where `holds` is false, filling each {} in `message` from `values`.

    >>> ages = np.array([40.0, -1.0])
    >>> require(ages >= 0, "age {:g} is negative", ages)
    Traceback (most recent call last):
    xlmort.errors.ElementError: age -1 is negative
    """
    if not np.asarray(holds).all():
        raise ElementError(~np.asarray(holds, dtype=bool), message, values)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` before the message of any input fault raised inside."""
    try:
        yield
    except XlmortError as error:
        message = str(error)
        joint = ", " if message.startswith(("row ", "column ", "line ")) else ": "
        kind = DomainError if isinstance(error, ElementError) else type(error)
        raise kind(f"{place}{joint}{message}") from None
