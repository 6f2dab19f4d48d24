// Times native CLP, hot-started, for src/clp.ts. Standard input holds an LP, and then requests: a
// method (0 for dual simplex, 1 for primal) and a number of instances, each given as the numbers in
// which it differs from that method's last. The answer to each is a line "status objective ms".
#include <coin/ClpSimplex.hpp>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

using Clock = std::chrono::steady_clock;

// CLP's `startFinishOptions`.
constexpr int KEEP_WORK_AREAS = 1, KEEP_FACTORS = 2, SKIP_SET_UP = 4;
// The bits of `whatsChanged` which say that the matrix is as it was.
constexpr int SAME_ENTRIES = MATRIX_SAME | MATRIX_JUST_ROWS_ADDED | MATRIX_JUST_COLUMNS_ADDED;
// One `modifyCoefficient` costs about as much as loading this many entries afresh.
constexpr size_t ENTRIES_PER_CALL = 10;

template <typename T>
static std::vector<T> take(size_t count) {
  std::vector<T> items(count);
  if (fread(items.data(), sizeof(T), count, stdin) != count) exit(0);
  return items;
}

static std::vector<double> take_numbers(size_t count) {
  auto numbers = take<double>(count);
  for (double& value : numbers) value = std::clamp(value, -COIN_DBL_MAX, COIN_DBL_MAX);
  return numbers;
}

// The slots of `numbers`: costs, lower limits, upper limits, the constant, matrix entries.
struct Lp {
  int rows, columns, sense, lower, upper, constant;
  std::vector<int> start, index;
  std::vector<double> numbers;
};

static Lp take_lp() {
  const auto sizes = take<int>(4);
  Lp lp;
  lp.rows = sizes[0];
  lp.columns = sizes[1];
  lp.sense = sizes[3];
  lp.lower = lp.columns;
  lp.upper = lp.lower + lp.columns + lp.rows;
  lp.constant = lp.upper + lp.columns + lp.rows;
  lp.start = take<int>(lp.columns + 1);
  lp.index = take<int>(sizes[2]);
  lp.numbers = take_numbers(lp.constant + 1 + sizes[2]);
  return lp;
}

static void load(ClpSimplex& model, const Lp& lp) {
  const double* at = lp.numbers.data();
  model.setLogLevel(0);
  model.loadProblem(lp.columns, lp.rows, lp.start.data(), lp.index.data(), at + lp.constant + 1,
                    at + lp.lower, at + lp.upper, at, at + lp.lower + lp.columns,
                    at + lp.upper + lp.columns);
  model.setOptimizationDirection(lp.sense);
}

// One persistent model under one method.
class Chain {
 public:
  Chain(const Lp& first, const unsigned char* basis, bool primal, double seconds)
      : lp(first), first_basis(basis), primal(primal), seconds(seconds) {
    load(model, lp);
    model.copyinStatus(first_basis);
    run(KEEP_WORK_AREAS);
  }

  void answer(const std::vector<int>& slots, const std::vector<double>& values) {
    const auto began = Clock::now();
    const size_t entries = slots.end() - std::upper_bound(slots.begin(), slots.end(), lp.constant);
    const bool reload = entries * ENTRIES_PER_CALL > lp.index.size();
    for (size_t t = 0; t < slots.size(); t++) {
      lp.numbers[slots[t]] = values[t];
      if (!reload) send(slots[t], values[t]);
    }
    if (reload) {
      const std::vector<unsigned char> basis(model.statusArray(),
                                             model.statusArray() + lp.columns + lp.rows);
      load(model, lp);
      model.copyinStatus(basis.data());
    }
    if (reload || is_lost) {
      model.setWhatsChanged(0);
      run(KEEP_WORK_AREAS);
    } else if (entries > 0) {
      model.setWhatsChanged(model.whatsChanged() & ~SAME_ENTRIES);
      run(KEEP_WORK_AREAS | SKIP_SET_UP);
    } else {
      run(KEEP_WORK_AREAS | KEEP_FACTORS | SKIP_SET_UP);
    }
    const std::chrono::duration<double, std::milli> took = Clock::now() - began;
    printf("%d %.17g %.6f\n", model.status(), model.objectiveValue() + lp.numbers[lp.constant],
           took.count());
    // A solve that was given up leaves a poor basis.
    is_lost = model.status() > 2;
    if (is_lost) model.copyinStatus(first_basis);
  }

 private:
  Lp lp;
  const unsigned char* first_basis;
  const bool primal;
  const double seconds;
  bool is_lost = false;
  ClpSimplex model;

  void run(int options) {
    model.setMaximumWallSeconds(seconds);
    if (primal) model.primal(0, options);
    else model.dual(0, options);
  }

  void send(int slot, double value) {
    if (slot < lp.lower) model.setObjectiveCoefficient(slot, value);
    else if (slot < lp.lower + lp.columns) model.setColumnLower(slot - lp.lower, value);
    else if (slot < lp.upper) model.setRowLower(slot - lp.lower - lp.columns, value);
    else if (slot < lp.upper + lp.columns) model.setColumnUpper(slot - lp.upper, value);
    else if (slot < lp.constant) model.setRowUpper(slot - lp.upper - lp.columns, value);
    else if (slot > lp.constant) {
      const int entry = slot - lp.constant - 1;
      const auto next = std::upper_bound(lp.start.begin(), lp.start.end(), entry);
      model.modifyCoefficient(lp.index[entry], next - lp.start.begin() - 1, value);
    }
  }
};

int main(int, char** arguments) {
  const double seconds = atof(arguments[1]);
  const Lp lp = take_lp();
  ClpSimplex cold;
  load(cold, lp);
  cold.initialSolve();
  const unsigned char* basis = cold.statusArray();
  Chain chains[] = {{lp, basis, false, seconds}, {lp, basis, true, seconds}};
  for (;;) {
    const auto request = take<int>(2);
    // The whole request is read first, so that its instances are solved back to back.
    std::vector<std::pair<std::vector<int>, std::vector<double>>> instances(request[1]);
    for (auto& [slots, values] : instances) {
      slots = take<int>(take<int>(1)[0]);
      values = take_numbers(slots.size());
    }
    for (const auto& [slots, values] : instances) chains[request[0]].answer(slots, values);
    fflush(stdout);
  }
}
