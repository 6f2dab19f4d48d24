"""A PuLP problem's numbers at one moment, and how they differ from an earlier moment's."""

from __future__ import annotations

import math
from itertools import chain
from typing import Any, Optional

import numpy as np
import pulp

from ._channel import Floats


def _terms(expression: Any) -> dict[Any, float]:
    """From PuLP 3 on, a constraint holds its expression instead of being one."""
    terms: dict[Any, float] = getattr(expression, "expr", expression)
    return terms


class Pattern:
    """Which variable each term has. The objective counts as a last row."""

    def __init__(self, problem: Any, identities: list[int], lengths: list[int]) -> None:
        # Holding the variables keeps their ids from being reused.
        self.variables: list[Any] = list(problem.variables())
        self.identities = identities
        self.lengths = lengths
        positions = {id(variable): j for j, variable in enumerate(self.variables)}
        self.columns = np.array([positions[each] for each in identities], dtype=np.int64)
        self.rows = np.repeat(np.arange(len(lengths), dtype=np.int64), lengths)
        self.places = self.rows * len(self.variables) + self.columns


class Snapshot:
    """Reads a problem. `last` saves finding its variables again, which is slow in PuLP."""

    def __init__(self, problem: Any, last: Optional[Snapshot]) -> None:
        self.constraints: list[Any] = list(problem.constraints.values())
        expressions = [_terms(each) for each in (*self.constraints, problem.objective)]
        # The methods of `dict` itself do not call the variables' slow `__hash__`.
        identities = list(map(id, chain.from_iterable(map(dict.keys, expressions))))
        lengths = list(map(len, expressions))
        known = last.pattern if last else None
        if known is None or known.identities != identities or known.lengths != lengths:
            known = Pattern(problem, identities, lengths)
        self.pattern: Pattern = known
        variables = known.variables

        self.sense = "max" if problem.sense == pulp.LpMaximize else "min"
        self.row_names: list[str] = list(problem.constraints)
        self.column_names: list[str] = [variable.name for variable in variables]
        self.constant = float(problem.objective.constant)
        terms = chain.from_iterable(dict.values(each) for each in expressions)
        self.entries: Floats = np.fromiter(terms, np.float64, len(identities))
        self.rhs: Floats = -np.array([each.constant for each in self.constraints], np.float64)
        senses = np.array([each.sense for each in self.constraints])
        lower = [-math.inf if each.lowBound is None else each.lowBound for each in variables]
        upper = [math.inf if each.upBound is None else each.upBound for each in variables]
        self.limits: dict[str, Floats] = {
            "lb": np.array(lower, np.float64),
            "ub": np.array(upper, np.float64),
            "rowlb": np.where(senses == pulp.LpConstraintLE, -math.inf, self.rhs),
            "rowub": np.where(senses == pulp.LpConstraintGE, math.inf, self.rhs),
        }

    def has_structure_of(self, other: Snapshot) -> bool:
        return (
            self.sense == other.sense
            and self.row_names == other.row_names
            and self.column_names == other.column_names
        )

    def to_source(self) -> dict[str, Any]:
        """The whole LP, as `lpfold.open` takes it."""
        terms: list[dict[str, float]] = [{} for _ in self.pattern.lengths]
        for i, j, value in zip(self.pattern.rows, self.pattern.columns, self.entries):
            terms[i][self.column_names[j]] = value
        lb, ub, rowlb, rowub = self.limits.values()
        columns = [
            {"name": name, "cost": terms[-1].get(name, 0), "lower": lb[j], "upper": ub[j]}
            for j, name in enumerate(self.column_names)
        ]
        rows = [
            {"name": name, "terms": terms[i], "lower": rowlb[i], "upper": rowub[i]}
            for i, name in enumerate(self.row_names)
        ]
        return {"sense": self.sense, "constant": self.constant, "columns": columns, "rows": rows}

    def changes_from(self, last: Snapshot) -> dict[str, float]:
        """The targets that differ from those of a snapshot with the same structure."""
        changes = {} if self.constant == last.constant else {"constant:": self.constant}
        for kind, now in self.limits.items():
            names = self.row_names if kind.startswith("row") else self.column_names
            for k in np.flatnonzero(now != last.limits[kind]).tolist():
                changes[f"{kind}:{names[k]}"] = now.item(k)
        places, now, before = self.pattern.places, self.entries, last.entries
        if self.pattern is not last.pattern:
            # PuLP leaves out a term whose number is zero, so terms come and go.
            places = np.union1d(places, last.pattern.places)
            now, before = self._entries_at(places), last._entries_at(places)
        changed = np.flatnonzero(now != before)
        for place, value in zip(places[changed].tolist(), now[changed].tolist()):
            i, j = divmod(place, len(self.column_names))
            kind = f"coef:{self.row_names[i]}" if i < len(self.row_names) else "cost"
            changes[f"{kind}:{self.column_names[j]}"] = value
        return changes

    def slacks_at(self, values: Floats) -> Floats:
        """For each constraint, its right-hand side less its terms."""
        weights = self.entries * values[self.pattern.columns]
        sums = np.bincount(self.pattern.rows, weights, len(self.pattern.lengths))
        slacks: Floats = self.rhs - sums[:-1]
        return slacks

    def _entries_at(self, places: Any) -> Floats:
        entries = np.zeros(len(places))
        entries[np.searchsorted(places, self.pattern.places)] = self.entries
        return entries
