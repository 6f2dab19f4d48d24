"""lpfold as a solver for PuLP."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import repeat
from typing import Any, Optional

import pulp

from ._channel import Channel, Floats
from ._child import find_command
from ._snapshot import Snapshot
from .answer import Answer
from .errors import InputError, LpfoldError, ProcessError
from .problem import Problem

# PuLP's status of the problem, and of the solution. Only a proved optimum is called optimal.
_STATUSES = {
    "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    "feasible": (pulp.LpStatusNotSolved, pulp.LpSolutionIntegerFeasible),
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
    "limit": (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound),
}


def _listed(numbers: Optional[Floats]) -> Iterable[Optional[float]]:
    return repeat(None) if numbers is None else list(numbers.tolist())


def _fill(snapshot: Snapshot, answer: Answer) -> None:
    """Without a point, the numbers of the last solve are cleared."""
    columns = zip(snapshot.pattern.variables, _listed(answer.values), _listed(answer.reduced_costs))
    for variable, value, reduced_cost in columns:
        variable.varValue = value
        variable.dj = reduced_cost
    slacks = None if answer.values is None else snapshot.slacks_at(answer.values)
    rows = zip(snapshot.constraints, _listed(answer.duals), _listed(slacks))
    for constraint, dual, slack in rows:
        constraint.pi = dual
        constraint.slack = slack


class LPFOLD(pulp.LpSolver):  # type: ignore[misc]
    """Keeps one LP open, and sends it only the numbers that differ from the last solve's.

    It starts over when the sense or the names of the variables or constraints change. With
    `mip=False`, integer variables count as continuous. `explain` fills `answer.conflict`.
    """

    name = "LPFOLD"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = False,
        timeLimit: Optional[float] = None,
        explain: bool = False,
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit)
        self.explain = explain
        #: The last solve's answer, with its proof.
        self.answer: Optional[Answer] = None
        self._channel: Optional[Channel] = None
        self._open: Optional[tuple[Problem, Snapshot]] = None

    def available(self) -> bool:
        try:
            return bool(find_command())
        except ProcessError:
            return False

    def copy(self) -> LPFOLD:
        return LPFOLD(self.mip, self.msg, self.timeLimit, self.explain)

    def __reduce__(self) -> tuple[Any, ...]:
        """A solved problem holds its solver, and must still be copied and pickled."""
        return LPFOLD, (self.mip, self.msg, self.timeLimit, self.explain)

    def actualSolve(self, lp: Any, **_: object) -> int:
        snapshot = Snapshot(lp, self._open[1] if self._open else None)
        if self.mip:
            for variable in snapshot.pattern.variables:
                if variable.cat != pulp.LpContinuous:
                    raise pulp.PulpSolverError(
                        f'lpfold solves only linear programs, but "{variable.name}" is an integer '
                        "variable. LPFOLD(mip=False) solves the relaxation"
                    )
        try:
            self.answer = answer = self._bring_to(snapshot).solve(explain=self.explain)
        except LpfoldError as error:
            raise pulp.PulpSolverError(f"lpfold: {error}") from error
        if answer.status == "error":
            raise pulp.PulpSolverError(f"lpfold: {answer.message}")
        if self.msg:
            print(answer)
        _fill(snapshot, answer)
        status, solution = _STATUSES[answer.status]
        lp.assignStatus(status, solution)
        return int(status)

    def close(self) -> None:
        """Ends the child process. A later solve starts another."""
        if self._channel:
            self._channel.close()

    def __enter__(self) -> LPFOLD:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _bring_to(self, snapshot: Snapshot) -> Problem:
        if not self._channel or not self._channel.is_open:
            self._channel, self._open = Channel(), None
        problem = self._updated(snapshot) or Problem(
            self._channel, snapshot.to_source(), {"timeLimit": self.timeLimit}
        )
        self._open = problem, snapshot
        return problem

    def _updated(self, snapshot: Snapshot) -> Optional[Problem]:
        """The open problem with the changes made, or None if it is time to start over."""
        if not self._open or not snapshot.has_structure_of(self._open[1]):
            return None
        problem, last = self._open
        changes = snapshot.changes_from(last)
        try:
            if changes:
                problem.set(changes)
        except InputError:
            # Colons in names can make a target ambiguous. A bad number is refused once more.
            return None
        return problem
