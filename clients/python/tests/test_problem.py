import math
import pathlib
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

import lpfold

from . import PLAN


class Solving(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.lp = lpfold.open(PLAN, parameters={"herd": {"rhs:need": 10}})
        cls.addClassCleanup(cls.lp.close)

    def test_changes_hold_for_one_solve(self):
        answer = self.lp.solve({"rhs:need": np.int64(800)})
        self.assertEqual(self.lp.solve().objective, 1300)
        self.assertEqual((answer.status, answer.proved, answer.objective), ("optimal", True, 1900))
        found = [answer.value("rye"), answer.dual("need"), answer.reduced_cost("oats")]
        assert_allclose(found, [300, 3, -1])
        self.assertEqual(self.lp.solve({"ub:oats": math.inf}).objective, 1200)

    def test_explanations(self):
        answer = self.lp.solve({"rhs:need": 2000}, explain=True)
        self.assertEqual((answer.status, answer.objective), ("infeasible", None))
        self.assertCountEqual(answer.conflict, ["rowlb:need", "ub:oats", "ub:rye"])
        self.assertTrue(math.isnan(answer.value("oats")))
        answer = self.lp.solve({"cost:rye": -1, "ub:rye": math.inf}, explain=True)
        self.assertEqual(answer.status, "unbounded")
        self.assertGreater(answer.ray[1], 0)

    def test_bad_input_is_named_and_spoils_nothing(self):
        for call, cause in [
            (lambda: self.lp.solve({"rhs:ned": 1}), "ned"),
            (lambda: self.lp.solve({"rhs:need": math.nan}), "rhs:need"),
            (lambda: self.lp.solve({"rhs:need": "much"}), "rhs:need"),
            (lambda: self.lp.solve([800]), "list"),
            (lambda: self.lp.solve().value("oat"), "oats"),
            (lambda: self.lp.solve().value(3), "by its name"),
            (lambda: self.lp.set({"ub:oats": 1, "ub:barley": 1}), "barley"),
            (lambda: self.lp.add_row("cut", {"barley": 1}), "barley"),
            (lambda: self.lp.add_rows([{"terms": {}}]), "name"),
            (lambda: self.lp.solve_many(np.ones((2, 3)), ["rhs:need"]), "shape"),
            (lambda: self.lp.solve_many({"rhs:ned": [math.nan]}), "ned"),
            (lambda: self.lp.solve_many({"herd": [1]}, values=["barley"]), "barley"),
            (lambda: self.lp.solve_many(pd.DataFrame({"herd": ["few"]})), "herd"),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(lpfold.InputError, cause):
                call()
        self.assertEqual(self.lp.solve().objective, 1300)
        self.assertEqual(self.lp.row_names, ["need"])

    def test_an_array_larger_than_the_pipe(self):
        needs = np.random.default_rng(1).uniform(0, 1400, 30_000)
        batch = self.lp.solve_many(needs, ["rhs:need"], duals=True)
        assert_allclose(batch.objective, np.maximum(2 * needs, 3 * needs - 500))
        assert_allclose(batch.values.sum(axis=1), needs)
        assert_allclose(batch.dual("need"), np.where(needs < 500, 2, 3))
        self.assertTrue(batch.proved.all())

    def test_a_bad_number_spoils_its_own_instance(self):
        batch = self.lp.solve_many([[0], [1], [2], [3], [math.nan], [100], [10]], values=["rye"])
        self.assertEqual(list(batch.status[3:]), ["optimal", "error", "infeasible", "optimal"])
        assert_allclose(batch.value("rye"), [100, 110, 120, 130, math.nan, math.nan, 200])
        self.assertEqual(list(batch.messages), [4])
        self.assertEqual(len(self.lp.solve_many(np.empty((0, 1)))), 0)

    def test_a_table_has_labels_and_empty_cells(self):
        columns = {"id": list("abc"), "rhs:need": [800, None, None], "ub:oats": [None, 0, None]}
        table = pd.DataFrame(columns)
        rows = [{"id": "a", "rhs:need": 800}, {"id": "b", "ub:oats": 0}, {"id": "c"}]
        for frame in (table, table.convert_dtypes().set_index("id"), rows):
            answers = self.lp.solve_many(frame).to_frame()
            self.assertEqual(answers["objective"].to_dict(), {"a": 1900, "b": 1800, "c": 1300})
            self.assertEqual(list(answers["value:rye"]), [300, 600, 100])

    def test_threads_get_their_own_answers(self):
        with ThreadPoolExecutor(4) as pool:
            answers = pool.map(lambda need: self.lp.solve({"rhs:need": need}), range(1, 200))
            assert_allclose([answer.objective for answer in answers], 2 * np.arange(1, 200))


class Editing(unittest.TestCase):
    def test_a_problem_grows_shrinks_and_is_saved(self):
        with tempfile.TemporaryDirectory() as name:
            folder = pathlib.Path(name)
            with lpfold.open(PLAN) as lp:
                first = lp.solve()
                lp.set({"rhs:need": 800})
                lp.add_row("cut_1_", {"rye": 1}, lower=400)
                self.assertEqual(lp.solve().objective, 2000)
                lp.add_column("maize", {"need": 1}, cost=1, upper=100)
                grown = lp.solve()
                assert_allclose([grown.objective, grown.dual("cut[1]")], [1900, 1])
                lp.remove_columns("oats")
                lp.remove_rows(["cut_1_"])
                self.assertEqual((lp.row_names, lp.column_names), (["need"], ["rye", "maize"]))
                self.assertEqual(lp.solve().value("rye"), 700)
                lp.write_mps(folder / "grown.mps")
                lp.save_model(folder / "grown.lpfold")
                with self.assertRaisesRegex(lpfold.LpfoldError, "nowhere"):
                    lp.write_mps(folder / "grown.mps" / "nowhere.mps")
            self.assertEqual((first.value("oats"), grown.value("maize")), (500, 100))
            with self.assertRaisesRegex(lpfold.InputError, "maize"):
                first.value("maize")
            with lpfold.open(folder / "grown.mps", model=folder / "grown.lpfold") as lp:
                self.assertEqual(lp.solve().objective, 2200)
