"""Turns what a user has into names and an array of numbers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Optional

import numpy as np

from ._channel import Floats
from .errors import InputError


class Instances(NamedTuple):
    names: list[str]
    #: A row for each instance, and a column for each name.
    numbers: Floats
    labels: Sequence[Any]
    #: Whether NaN is an empty cell, which changes nothing.
    has_blanks: bool


def _floats(given: Any, what: str) -> Floats:
    try:
        array = np.asarray(given)
        if array.dtype.kind in "cmM":
            raise TypeError(f"its type is {array.dtype}")
        return array.astype(np.float64, copy=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must hold numbers: {error}") from None


def read_changes(changes: Mapping[str, float]) -> tuple[list[str], Floats]:
    """One instance: a dict, or a row of a DataFrame."""
    if not hasattr(changes, "items"):
        raise InputError(f'changes must be like {{"rhs:need": 800}}, not {type(changes).__name__}')
    names, numbers = [], []
    for name, value in changes.items():
        names.append(str(name))
        try:
            numbers.append(float(value))
        except (TypeError, ValueError):
            raise InputError(f'"{name}" must be a number, but is {value!r}') from None
    return names, np.array(numbers, dtype=np.float64)


def _read_table(table: Any, names: Optional[Sequence[str]]) -> Instances:
    """A DataFrame or a dict of columns. As in a scenario table, `id` labels the instances."""
    keys = [key for key in table.keys() if key != "id"] if names is None else list(names)
    columns = []
    for key in keys:
        if key not in table:
            raise InputError(f'the table has no column "{key}"')
        column = table[key]
        if hasattr(getattr(column, "dtype", None), "na_value"):
            column = column.to_numpy(dtype=object, na_value=np.nan)
        columns.append(_floats(column, f'column "{key}"'))
        if columns[-1].ndim != 1 or len(columns[-1]) != len(columns[0]):
            raise InputError(f'column "{key}" must occur once, with a number for each instance')
    if not columns:
        raise InputError("the table has no columns to solve with")
    labels = table["id"] if "id" in table else getattr(table, "index", range(len(columns[0])))
    return Instances([str(key) for key in keys], np.column_stack(columns), labels, True)


def read_instances(given: Any, names: Optional[Sequence[str]], default: list[str]) -> Instances:
    """`default` names the columns of an array that comes without names."""
    if isinstance(given, list) and given and all(isinstance(row, Mapping) for row in given):
        keys = dict.fromkeys(key for row in given for key in row)
        given = {key: [row.get(key, np.nan) for row in given] for key in keys}
    if hasattr(given, "keys"):
        return _read_table(given, names)
    chosen = default if names is None else [str(name) for name in names]
    if not chosen:
        raise InputError('an array needs names for its columns, as in names=["rhs:need"]')
    numbers = _floats(given, "the instances")
    if numbers.ndim == 1 and (len(chosen) == 1 or numbers.size == 0):
        numbers = numbers.reshape(-1, len(chosen))
    if numbers.ndim != 2 or numbers.shape[1] != len(chosen):
        raise InputError(
            f"the instances need a row each and a column for each of {len(chosen)} names, "
            f"but have the shape {numbers.shape}"
        )
    return Instances(chosen, numbers, range(len(numbers)), False)
