"""Python's side of src/python.ts: for each line of input, times one way of solving and prints it.

The arguments are an LP, its parameter table, a model, and a file of instances as doubles.
"""

import sys
import time

import numpy as np

import lpfold

base, parameters, model, numbers = sys.argv[1:]
with lpfold.open(base, parameters=parameters, model=model) as lp:
    names = lp.parameter_names
    table = np.fromfile(numbers).reshape(-1, len(names))
    instances = [dict(zip(names, row)) for row in table.tolist()]
    for line in sys.stdin:
        started = time.perf_counter()
        if line.strip() == "single":
            total = sum(lp.solve(changes).objective or 0 for changes in instances)
        else:
            total = lp.solve_many(table, values=line.strip() == "values").objective.sum()
        print(1000 * (time.perf_counter() - started) / len(table), total, flush=True)
