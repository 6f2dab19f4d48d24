"""A PuLP model re-solved for every day of a year, each day starting from the last one's stock.

Plants make goods and send them to shops, with made-up costs and demand. To compare with another
solver, give its name: python examples/pulp_year.py COIN_CMD
"""

import math
import random
import sys
import time

import pulp

from lpfold.pulp import LPFOLD

PLANTS, SHOPS = range(8), range(40)
rng = random.Random(1)
usual = [rng.uniform(20, 80) for _ in SHOPS]

plan = pulp.LpProblem("supply", pulp.LpMinimize)
make = [pulp.LpVariable(f"make_{p}", 0, 270) for p in PLANTS]
keep = [pulp.LpVariable(f"keep_{p}", 0, 150) for p in PLANTS]
send = [[pulp.LpVariable(f"send_{p}_{s}", 0) for s in SHOPS] for p in PLANTS]
short = [pulp.LpVariable(f"short_{s}", 0) for s in SHOPS]
plan += (
    pulp.lpSum(rng.uniform(10, 14) * make[p] - rng.uniform(12, 13) * keep[p] for p in PLANTS)
    + pulp.lpSum(rng.uniform(1, 9) * send[p][s] for p in PLANTS for s in SHOPS)
    + 60 * pulp.lpSum(short)
)
for p in PLANTS:
    plan += pulp.lpSum(send[p]) + keep[p] - make[p] == 0, f"stock_{p}"
for s in SHOPS:
    plan += pulp.lpSum(send[p][s] for p in PLANTS) + short[s] >= usual[s], f"demand_{s}"

solver = pulp.getSolver(sys.argv[1], msg=False) if len(sys.argv) > 1 else LPFOLD()
total, started = 0.0, time.perf_counter()
for day in range(365):
    season = 1 + 0.15 * math.sin(2 * math.pi * day / 365)
    for s in SHOPS:
        plan.constraints[f"demand_{s}"].changeRHS(usual[s] * season * rng.uniform(0.8, 1.2))
    if plan.solve(solver) != pulp.LpStatusOptimal:
        sys.exit(f"day {day + 1} is {pulp.LpStatus[plan.status]}")
    total += plan.objective.value()
    for p in PLANTS:
        plan.constraints[f"stock_{p}"].changeRHS(keep[p].value())

print(f"The year costs {total:.0f}, and took {time.perf_counter() - started:.2f} s.")
price = plan.constraints["demand_0"].pi
if price is not None:
    print(f"On the last day, one more unit at shop 0 would cost {price:.2f}.")
