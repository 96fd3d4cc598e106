// The parts that several requests share: how hard to search, and what is wanted besides the comparison.
#pragma once
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "jobs/fields.hpp"
#include "jobs/session.hpp"
#include "support/search.hpp"

namespace coppice {

inline constexpr std::uint64_t kDefaultSeed = 1;
/// Every command takes it, and lists it last.
Parameter seed_parameter();

struct SearchEffort {
  double effort = 1;
  std::optional<double> time_limit{};  ///< In seconds.
  Solver solver = Solver::kCbc;

  /// The clock starts now. The solver, which might otherwise never end, has a time limit by default.
  [[nodiscard]] SearchOptions start(std::uint64_t seed, Progress progress, bool uses_solver) const;
};
void add_fields(FieldTable& table, SearchEffort& search);

enum class Detail : std::uint8_t { kFlow, kRouter, kLink };
Parameter by_parameter();
Parameter report_parameter();

struct Wanted {
  std::optional<Detail> by{};
  bool plan = false;
  bool report = false;
  bool model = false;

  [[nodiscard]] bool one_plan() const { return plan || by; }
  /// Throws InputError if detail is wanted and `count` plans are not one. `example` shows how to name one.
  void check_plans(std::size_t count, std::string_view example) const;
  /// Likewise if the solver's model is wanted, but there will not be exactly one.
  void check_model(bool one_model, std::string_view example) const;
};
void add_fields(FieldTable& table, Wanted& wanted, bool has_model);

/// Throws InputError if the field `name`, which is `given`, needs one plan and `count` is another number.
void require_one_plan(std::string_view name, bool given, std::size_t count, std::string_view example);

/// The plan for --plan: the only one asked for, or else the one that the comparison recommends.
template <class PlanType>
struct PlanToSave {
  PlanToSave() = default;
  PlanToSave(const Wanted& asked, std::size_t plans)
      : wanted(asked.plan), among_several(wanted && plans > 1) {}

  /// Call with each plan once its row is there. It is held until a later one is recommended.
  void offer(const PlanType& made, std::size_t its_row, std::optional<std::size_t> recommended) {
    if (!wanted || (among_several && recommended != its_row)) return;
    plan = made;
    row = its_row;
  }

  bool wanted = false;
  bool among_several = false;
  std::optional<PlanType> plan{};
  std::optional<std::size_t> row{};
};

/// The first plan that `qualifies` and that no later one `beats`.
template <class Measured, class Qualifies, class Beats>
std::optional<std::size_t> best_row(const std::vector<Measured>& plans, Qualifies qualifies, Beats beats) {
  std::optional<std::size_t> best;
  for (std::size_t row = 0; row < plans.size(); ++row) {
    if (qualifies(plans[row]) && (!best || beats(plans[row], plans[*best]))) best = row;
  }
  return best;
}

/// Sees each plan before it is dropped.
template <class PlanType>
using PlanVisitor = std::function<void(const PlanType&)>;

}  // namespace coppice
