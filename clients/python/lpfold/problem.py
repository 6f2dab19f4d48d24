"""An LP that is solved again and again."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Optional, Union

import numpy as np

from ._channel import NO_NUMBERS, Channel, Floats, Header, plain
from ._instances import read_changes, read_instances
from ._names import Names
from .answer import Answer
from .batch import Batch, Choice

Path = Union[str, "os.PathLike[str]"]
#: Numbers by the names of targets or parameters, or the terms of a row or column.
Named = Mapping[str, float]


class Problem:
    """An open LP, which gets faster with use. `lpfold.open` gives one.

    Bad input raises an `InputError` and leaves the problem as it was.
    """

    def __init__(self, channel: Channel, source: object, options: Mapping[str, object]) -> None:
        reply = channel.request({"op": "open", "source": plain(source), "options": plain(options)})
        self._channel = channel
        self._rows = Names("row", reply["rowNames"], channel)
        self._columns = Names("column", reply["columnNames"], channel)
        self._parameters: list[str] = reply["parameterNames"]

    @property
    def row_names(self) -> list[str]:
        """In the order of an answer's `duals`. Added rows come last."""
        return list(self._rows.all)

    @property
    def column_names(self) -> list[str]:
        """In the order of an answer's `values`. Added columns come last."""
        return list(self._columns.all)

    @property
    def parameter_names(self) -> list[str]:
        return list(self._parameters)

    @property
    def pid(self) -> int:
        """The id of the child process."""
        return self._channel.pid

    def solve(self, changes: Optional[Named] = None, *, explain: Optional[bool] = None) -> Answer:
        """Solves with some targets or parameters changed, for this solve alone."""
        names, numbers = ([], NO_NUMBERS) if changes is None else read_changes(changes)
        arrays: dict[str, Floats] = {}

        def receive(reply: Header) -> list[Floats]:
            block, at = np.empty(sum(reply["arrays"].values())), 0
            for name, length in reply["arrays"].items():
                arrays[name] = block[at:at + length]
                at += length
            return [block]

        request = {"op": "solve", "names": names, "explain": explain}
        reply = self._channel.request(request, numbers, receive)
        return Answer(reply, arrays, self._rows, self._columns)

    def solve_many(
        self,
        instances: Any,
        names: Optional[Sequence[str]] = None,
        *,
        values: Choice = True,
        duals: Choice = False,
        reduced_costs: Choice = False,
    ) -> Batch:
        """Solves each row of a DataFrame, a dict of columns, a list of dicts or an array.

        `names` picks a table's columns, or names an array's; by default those are the parameters.
        In a table NaN is an empty cell. Any other bad number spoils its own instance alone.
        """
        table = read_instances(instances, names, self._parameters)
        batch = Batch(table.labels, self._rows, self._columns, (values, duals, reduced_costs))
        request = {
            "op": "solveMany",
            "names": table.names,
            "hasBlanks": table.has_blanks,
            "options": batch._options(),
        }
        self._channel.request(request, table.numbers, batch._receive)
        return batch

    def set(self, changes: Named) -> None:
        """Changes targets or parameters for all later solves."""
        names, numbers = read_changes(changes)
        self._channel.request({"op": "set", "names": names}, numbers)

    def add_row(
        self, name: str, terms: Named, *, lower: float = -math.inf, upper: float = math.inf
    ) -> None:
        """Adds `lower <= sum of terms <= upper`. The terms are by column."""
        self.add_rows([{"name": name, "terms": terms, "lower": lower, "upper": upper}])

    def add_column(
        self, name: str, terms: Named, *, cost: float = 0, lower: float = 0, upper: float = math.inf
    ) -> None:
        """Adds a variable. The terms are by row."""
        column = {"name": name, "terms": terms, "cost": cost, "lower": lower, "upper": upper}
        self.add_columns([column])

    def add_rows(self, rows: Iterable[Mapping[str, Any]]) -> None:
        """Adds many at once, each a dict of the arguments of `add_row`."""
        self._add(self._rows, rows)

    def add_columns(self, columns: Iterable[Mapping[str, Any]]) -> None:
        """Adds many at once, each a dict of the arguments of `add_column`."""
        self._add(self._columns, columns)

    def remove_rows(self, names: Union[str, Iterable[str]]) -> None:
        self._rows = self._remove("row", names)

    def remove_columns(self, names: Union[str, Iterable[str]]) -> None:
        self._columns = self._remove("column", names)

    def write_mps(self, path: Path) -> None:
        """Writes the LP as it stands, with all lasting changes."""
        self._channel.request({"op": "writeMps", "path": os.path.abspath(path)})

    def save_model(self, path: Path) -> None:
        """Writes what has been learned, for the option `model` of a later `open`."""
        self._channel.request({"op": "saveModel", "path": os.path.abspath(path)})

    def close(self) -> None:
        """Ends the child process, as the end of a `with` block does. Answers stay valid."""
        self._channel.close()

    def __enter__(self) -> Problem:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _add(self, names: Names, additions: Iterable[Mapping[str, Any]]) -> None:
        listed = plain(list(additions))
        self._channel.request({"op": "add", "kind": names.kind, "additions": listed})
        names.extend(each["name"] for each in listed)

    def _remove(self, kind: str, names: Union[str, Iterable[str]]) -> Names:
        listed = [names] if isinstance(names, str) else [str(name) for name in names]
        reply = self._channel.request({"op": "remove", "kind": kind, "names": listed})
        return Names(kind, reply["names"], self._channel)


def open(
    source: Union[Path, Mapping[str, Any]],
    *,
    parameters: Union[Path, Mapping[str, Named], None] = None,
    model: Optional[Path] = None,
    fit_model: bool = False,
    learn: bool = True,
    gap: Optional[float] = None,
    approximate: bool = False,
    time_limit: Optional[float] = None,
    memory_limit: Optional[int] = None,
    explain: bool = False,
    relax: bool = False,
) -> Problem:
    """Opens an LP: the path or the text of an MPS or LP file, or a dict of `columns` and `rows`.

    `parameters` is a parameter table's path, or for each parameter the targets that it moves.
    `model` is a file from `save_model` or `lpfold learn`; with `fit_model` it may be of an LP with
    some rows or columns more or fewer. `time_limit` is in seconds for each instance, and
    `memory_limit` in bytes. `relax` treats integer variables as continuous.
    """
    options = {
        "parameters": parameters,
        "model": model,
        "fitModel": fit_model,
        "learn": learn,
        "gap": gap,
        "approximate": approximate,
        "timeLimit": time_limit,
        "memoryLimit": memory_limit,
        "explain": explain,
        "relax": relax,
    }
    channel = Channel()
    try:
        return Problem(channel, source, options)
    except BaseException:
        channel.close()
        raise
