"""The answers to many instances, as arrays."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Union

import numpy as np
from numpy.typing import NDArray

from ._channel import Floats, Header
from ._names import Names
from .errors import InputError

#: All of the numbers, none, or those of some names.
Choice = Union[bool, Sequence[str]]


class _Table:
    """The chosen values, duals or reduced costs: a row for each instance."""

    def __init__(self, option: str, choice: Choice, names: Names, count: int) -> None:
        self._option = option
        self._names = names
        self.choice: Union[bool, list[str]] = (
            bool(choice) if not isinstance(choice, Iterable)
            else [choice] if isinstance(choice, str)
            else [str(name) for name in choice]
        )
        self.labels = list(names.all if self.choice is True else self.choice or [])
        self.numbers: Floats = np.empty((count, len(self.labels)))

    def column(self, name: str) -> Floats:
        if self.choice is True:
            positions = self._names.find(name, len(self.labels))
            total: Floats = self.numbers[:, positions].sum(axis=1)
            return total
        if name not in self.labels:
            raise InputError(f'"{name}" was not kept: ask solve_many for it with {self._option}=')
        return self.numbers[:, self.labels.index(name)]


class Batch:
    """Answers by instance. A number that an instance lacks is NaN."""

    def __init__(
        self, index: Sequence[Any], rows: Names, columns: Names, choices: Sequence[Choice]
    ) -> None:
        count = len(index)
        self.status: NDArray[np.str_] = np.empty(count, dtype="U10")
        self.proved: NDArray[np.bool_] = np.empty(count, dtype=bool)
        self.objective: Floats = np.empty(count)
        self.bound: Floats = np.empty(count)
        #: The cause of each `error`, by the instance's position.
        self.messages: dict[int, str] = {}
        self._index = index
        self._done = 0
        self._tables = {
            "values": _Table("values", choices[0], columns, count),
            "duals": _Table("duals", choices[1], rows, count),
            "reducedCosts": _Table("reduced_costs", choices[2], columns, count),
        }
        #: A row for each instance, and a column for each number that was asked for.
        self.values: Floats = self._tables["values"].numbers
        self.duals: Floats = self._tables["duals"].numbers
        self.reduced_costs: Floats = self._tables["reducedCosts"].numbers

    def value(self, column: str) -> Floats:
        """A column's value in each instance."""
        return self._tables["values"].column(column)

    def dual(self, row: str) -> Floats:
        return self._tables["duals"].column(row)

    def reduced_cost(self, column: str) -> Floats:
        return self._tables["reducedCosts"].column(column)

    def to_frame(self) -> Any:
        """A DataFrame with the instances' labels, and columns such as `value:oats`."""
        import pandas

        fields = ("status", "proved", "objective", "bound")
        parts = [pandas.DataFrame({field: getattr(self, field) for field in fields})]
        for prefix, table in zip(("value", "dual", "reducedCost"), self._tables.values()):
            labels = [f"{prefix}:{name}" for name in table.labels]
            parts.append(pandas.DataFrame(table.numbers, columns=labels))
        frame = pandas.concat(parts, axis=1)
        frame.index = self._index
        return frame

    def __len__(self) -> int:
        return len(self.status)

    def __repr__(self) -> str:
        counts = zip(*np.unique(self.status, return_counts=True))
        return f"Batch({', '.join(f'{count} {status}' for status, count in counts)})"

    def _options(self) -> Header:
        return {option: table.choice for option, table in self._tables.items()}

    def _receive(self, part: Header) -> list[Floats]:
        """Takes the next instances' verdicts, and says where their numbers go."""
        if "status" not in part:
            return []
        first = self._done
        self._done += len(part["status"])
        rows = slice(first, self._done)
        self.status[rows] = part["status"]
        self.proved[rows] = part["proved"]
        self.messages.update((first + k, message) for k, message in part["messages"])
        tables = [table.numbers for table in self._tables.values()]
        return [array[rows] for array in (self.objective, self.bound, *tables)]
