import copy
import random
import unittest
from unittest import mock

import pulp
from numpy.testing import assert_allclose

from lpfold import Problem
from lpfold.pulp import LPFOLD


def feed(need=600, sense=pulp.LpMinimize, category=pulp.LpContinuous):
    oats, rye = pulp.LpVariable("oats", 0, 500, category), pulp.LpVariable("rye", 0, 900)
    problem = pulp.LpProblem("feed", sense)
    problem += sense * (2 * oats + 3 * rye) + 7
    problem += oats + rye >= need, "need"
    problem += rye <= 5000, "barn"
    return problem, oats, rye


class Pulp(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.solver = LPFOLD(explain=True)
        cls.addClassCleanup(cls.solver.close)

    def test_values_duals_and_slacks_in_both_senses(self):
        for sense in (pulp.LpMinimize, pulp.LpMaximize):
            problem, oats, rye = feed(sense=sense)
            self.assertEqual(problem.solve(self.solver), pulp.LpStatusOptimal)
            need, barn = problem.constraints.values()
            found = [problem.objective.value(), rye.value(), oats.dj, need.pi, barn.slack]
            assert_allclose(found, [1300 * sense + 7, 100, -sense, 3 * sense, 4900])
        self.assertIsInstance(copy.deepcopy(problem).solver, LPFOLD)

    def test_only_changes_are_sent_even_for_a_rebuilt_problem(self):
        feed()[0].solve(self.solver)
        problem, _, rye = feed(need=800)
        with mock.patch.object(Problem, "set", autospec=True, side_effect=Problem.set) as sent:
            problem.solve(self.solver)
        self.assertEqual(sent.call_args.args[1], {"rowlb:need": 800})
        self.assertEqual(rye.value(), 300)

    def test_no_optimum_leaves_no_stale_numbers(self):
        problem, oats, _ = feed()
        problem.solve(self.solver)
        problem.constraints["need"].changeRHS(2000)
        self.assertEqual(problem.solve(self.solver), pulp.LpStatusInfeasible)
        self.assertEqual((oats.value(), problem.constraints["need"].pi), (None, None))
        self.assertIn("rowlb:need", self.solver.answer.conflict)
        oats.upBound = None
        problem.setObjective(-1 * oats)
        self.assertEqual(problem.solve(self.solver), pulp.LpStatusUnbounded)
        problem.objective = None
        self.assertEqual(problem.solve(self.solver), pulp.LpStatusOptimal)

    def test_refusals(self):
        with self.assertRaisesRegex(pulp.PulpSolverError, '"oats" is an integer'):
            feed(category=pulp.LpInteger)[0].solve(self.solver)
        problem, _, rye = feed()
        problem.solve(self.solver)
        problem.constraints["need"].changeRHS(float("nan"))
        self.assertRaisesRegex(pulp.PulpSolverError, "need", problem.solve, self.solver)
        problem.constraints["need"].changeRHS(700)
        problem.solve(self.solver)
        self.assertEqual(rye.value(), 200)

    @unittest.skipUnless(pulp.GLPK_CMD().available(), "glpsol is not installed")
    def test_random_edits_agree_with_glpk(self):
        rng = random.Random(1)
        xs = [pulp.LpVariable(f"x{j}", -5, 5) for j in range(6)]
        problem = pulp.LpProblem("edited")

        def terms():
            return pulp.lpSum(rng.choice([-2, -1, 1, 3]) * x for x in rng.sample(xs, 3))

        def row():
            return rng.choice(list(problem.constraints.values()))

        edits = [
            lambda: problem.setObjective(terms() + rng.randint(0, 9)),
            lambda: row().changeRHS(rng.randint(-6, 6)),
            lambda: row().addInPlace(rng.randint(-2, 2) * rng.choice(xs)),
            lambda: setattr(row(), "sense", rng.randint(-1, 1)),
            lambda: setattr(rng.choice(xs), "upBound", rng.randint(0, 9)),
            lambda: setattr(problem, "sense", -problem.sense),
            lambda: problem.constraints.update({f"r{rng.randrange(5)}": terms() <= 4}),
        ]
        problem += terms()
        problem += pulp.lpSum(xs) >= 1
        optima = 0
        for _ in range(120):
            rng.choice(edits)()
            is_optimal = problem.solve(pulp.GLPK_CMD(msg=False)) == pulp.LpStatusOptimal
            optimum = problem.objective.value()
            expected = pulp.LpStatusOptimal if is_optimal else pulp.LpStatusInfeasible
            self.assertEqual(problem.solve(self.solver), expected)
            if is_optimal:
                optima += 1
                found = [problem.objective.value(), self.solver.answer.objective]
                assert_allclose(found, optimum, atol=1e-3)
        self.assertGreater(optima, 60)
