// Solving with HiGHS. Debian 12 lacks it, so its library is looked for at run time, and only the few
// functions of its C interface that are used are declared here.
#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <memory>

#include "milp/solvers.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace coppice::milp {
namespace {

enum HighsCode : std::int8_t {
  kHighsError = -1,
  kRowWise = 2,
  kMinimise = 1,
  kFeasible = 2,
  kOptimal = 7,
  kInfeasible = 8,
  kUnboundedOrInfeasible = 9,
  kObjectiveBound = 11,
  kTimeLimit = 13,
  kInterrupted = 17,
  kMipInterrupt = 6
};

/// The fourth argument points to a record that starts with whether to stop.
using HighsCallback = void (*)(int, const char*, const void*, int*, void*);

[[noreturn]] void refuse_highs(const std::string& problem) {
  throw InputError("--solver highs " + problem,
                   "install HiGHS, as by 'micromamba install -c conda-forge highs', and put its "
                   "program on the PATH or its library in COPPICE_HIGHS; or use --solver cbc");
}

void* open_highs() {
  const auto open = [](const std::string& path) { return dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL); };
  if (const char* named = std::getenv("COPPICE_HIGHS"); named != nullptr && *named != '\0') {
    if (void* library = open(named)) return library;
    refuse_highs(fmt::format("cannot load COPPICE_HIGHS: {}", dlerror()));
  }
  std::vector<std::filesystem::path> places;
  const char* path = std::getenv("PATH");
  for (const std::string_view folder : split(path == nullptr ? "" : path, ':')) {
    std::error_code missing;
    const auto program = std::filesystem::canonical(std::filesystem::path(folder) / "highs", missing);
    if (!missing && folder.starts_with('/')) places.push_back(program.parent_path().parent_path() / "lib");
  }
  places.emplace_back();  // Wherever the system keeps libraries.
  std::string reason = "libhighs.so.1 was not found";
  for (const auto& place : places) {
    if (void* library = open(place / "libhighs.so.1")) return library;
    if (std::error_code missing; !place.empty() && exists(place / "libhighs.so.1", missing))
      reason = dlerror();
  }
  refuse_highs("needs HiGHS: " + reason);
}

struct Highs {
  template <class Function>
  Function* find(const char* name) const {
    void* found = dlsym(library, name);
    if (found == nullptr) refuse_highs(fmt::format("needs a later HiGHS: this one has no {}", name));
    return reinterpret_cast<Function*>(found);
  }
  using Reals = const double*;
  using Wholes = const int*;

  void* library = open_highs();
  void* (*create)() = find<void*()>("Highs_create");
  void (*destroy)(void*) = find<void(void*)>("Highs_destroy");
  int (*integer_size)(const void*) = find<int(const void*)>("Highs_getSizeofHighsInt");
  using SetOption = int(void*, const char*, const char*);
  SetOption* set_option = find<SetOption>("Highs_setStringOptionValue");
  using PassMip = int(void*, int, int, int, int, int, double, Reals, Reals, Reals, Reals, Reals, Wholes,
                      Wholes, Reals, Wholes);
  PassMip* pass_mip = find<PassMip>("Highs_passMip");
  using SetCallback = int(void*, HighsCallback, void*);
  SetCallback* set_callback = find<SetCallback>("Highs_setCallback");
  int (*start_callback)(void*, int) = find<int(void*, int)>("Highs_startCallback");
  int (*run)(void*) = find<int(void*)>("Highs_run");
  int (*status)(const void*) = find<int(const void*)>("Highs_getModelStatus");
  template <class Figure>
  using GetInfo = int(const void*, const char*, Figure*);
  GetInfo<int>* whole_info = find<GetInfo<int>>("Highs_getIntInfoValue");
  GetInfo<double>* real_info = find<GetInfo<double>>("Highs_getDoubleInfoValue");
  using GetSolution = int(const void*, double*, double*, double*, double*);
  GetSolution* solution = find<GetSolution>("Highs_getSolution");
};

const Highs& highs() {
  static const Highs loaded;
  if (loaded.integer_size(nullptr) != sizeof(int))
    refuse_highs("needs a HiGHS that is built with 32-bit integers");
  return loaded;
}

/// Whether HiGHS takes it.
bool pass_model(void* solver, const Model& model) {
  const Arrays arrays(model, INFINITY);
  const std::vector<double> least(arrays.most.size());
  std::vector<int> integer;
  for (const Model::Column& column : model.columns()) integer.push_back(column.integer ? 1 : 0);
  return highs().pass_mip(solver, static_cast<int>(least.size()), static_cast<int>(arrays.row_least.size()),
                          arrays.starts.back(), kRowWise, kMinimise, 0, arrays.costs.data(), least.data(),
                          arrays.most.data(), arrays.row_least.data(), arrays.row_most.data(),
                          arrays.starts.data(), arrays.indices.data(), arrays.elements.data(),
                          integer.data()) != kHighsError;
}

void set_options(void* solver, std::optional<double> start, Deadline& deadline) {
  const auto set = [&](const char* name, const std::string& value) {
    if (highs().set_option(solver, name, value.c_str()) == kHighsError)
      refuse_highs(fmt::format("cannot set the option {} in this HiGHS", name));
  };
  set("output_flag", "false");
  set("threads", "1");  // The same answer on any machine.
  set("mip_rel_gap", "0");
  set("mip_abs_gap", "0.9");
  if (start) set("objective_bound", fmt::format("{}", *start - 0.9));
  if (const auto left = deadline.seconds_left()) set("time_limit", fmt::format("{}", std::max(*left, 0.01)));
  // The deadline may yet be brought forward.
  const HighsCallback watch = [](int, const char*, const void*, int* stop, void* watched) {
    if (stop != nullptr) *stop = static_cast<const Deadline*>(watched)->passed() ? 1 : 0;
  };
  highs().set_callback(solver, watch, &deadline);
  highs().start_callback(solver, kMipInterrupt);
}

}  // namespace

void require_highs() { highs(); }

Solution solve_with_highs(const Model& model, std::optional<double> start, const Deadline& deadline) {
  const Highs& api = highs();
  Deadline watched = deadline;
  const std::unique_ptr<void, void (*)(void*)> solver(api.create(), api.destroy);
  set_options(solver.get(), start, watched);
  if (!pass_model(solver.get(), model) || api.run(solver.get()) == kHighsError)
    throw InputError("HiGHS failed on this model", "use --solver cbc");

  Solution solution;
  double best = start.value_or(INFINITY);
  int has_solution = 0;
  api.whole_info(solver.get(), "primal_solution_status", &has_solution);
  const int status = api.status(solver.get());
  bool believed = has_solution == kFeasible || status != kOptimal;
  if (has_solution == kFeasible) {
    std::vector<double> values(model.columns().size());
    api.solution(solver.get(), values.data(), nullptr, nullptr, nullptr);
    believed = take_if_better(model, std::move(values), best, solution);
  }
  // Every variable has an upper limit, so no model is unbounded.
  const bool proved = status == kOptimal || status == kInfeasible || status == kUnboundedOrInfeasible ||
                      status == kObjectiveBound;
  const bool has_integers = std::ranges::any_of(model.columns(), &Model::Column::integer);
  double bound = -HUGE_VAL;
  if (believed && proved && !deadline.passed()) {
    solution.bound = best;
  } else if (believed && has_integers && (status == kTimeLimit || status == kInterrupted) &&
             api.real_info(solver.get(), "mip_dual_bound", &bound) != kHighsError && bound < best - 1) {
    solution.bound = whole_bound(bound);
  }
  solution.finished = solution.bound == best;
  return solution;
}

}  // namespace coppice::milp
