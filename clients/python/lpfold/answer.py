"""The answer to one instance."""

from __future__ import annotations

import math
from typing import Literal, Optional

from ._channel import Floats, Header
from ._names import Names

Status = Literal["optimal", "feasible", "infeasible", "unbounded", "limit", "error"]


def _number(numbers: Optional[Floats], names: Names, name: str) -> float:
    positions = names.find(name, len(names.all) if numbers is None else len(numbers))
    return math.nan if numbers is None else sum(map(numbers.item, positions))


class Answer:
    """An answer with its evidence. It stays valid whatever becomes of its problem."""

    def __init__(self, reply: Header, arrays: dict[str, Floats], rows: Names, columns: Names):
        self.status: Status = reply["status"]
        #: Whether lpfold's own check backs the status, `infeasible` and `unbounded` included.
        self.proved: bool = reply["proved"]
        #: None unless the status is `optimal` or `feasible`.
        self.objective: Optional[float] = _float(reply["objective"])
        #: No feasible point is better than this.
        self.bound: Optional[float] = _float(reply["bound"])
        #: `projected`, `widened` or `full`.
        self.route: str = reply["route"]
        #: The largest relative breach of a row or bound.
        self.violation: Optional[float] = _float(reply["violation"])
        #: The solver's milliseconds, without the pipe's.
        self.ms: float = reply["ms"]
        #: In the order of the problem's `column_names`, as are `reduced_costs`.
        self.values: Optional[Floats] = arrays.get("values")
        self.reduced_costs: Optional[Floats] = arrays.get("reducedCosts")
        #: In the order of `row_names`: the objective's change for a unit more of right-hand side.
        self.duals: Optional[Floats] = arrays.get("duals")
        #: With `explain`: the rows' multipliers if infeasible, or the direction if unbounded.
        self.ray: Optional[Floats] = arrays.get("ray")
        #: With `explain`, if infeasible: limits that cannot all hold, the weightiest first.
        self.conflict: Optional[list[str]] = reply.get("conflict")
        #: The cause, when the status is `error`.
        self.message: Optional[str] = reply.get("message")
        self._rows = rows
        self._columns = columns

    def value(self, column: str) -> float:
        """A column's value. This and the next two are NaN where the status has no such number."""
        return _number(self.values, self._columns, column)

    def dual(self, row: str) -> float:
        return _number(self.duals, self._rows, row)

    def reduced_cost(self, column: str) -> float:
        return _number(self.reduced_costs, self._columns, column)

    def __repr__(self) -> str:
        return f"Answer(status={self.status!r}, objective={self.objective}, proved={self.proved})"


def _float(number: Optional[float]) -> Optional[float]:
    """JSON writes a whole number without its point."""
    return None if number is None else float(number)
