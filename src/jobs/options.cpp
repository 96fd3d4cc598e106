#include "jobs/options.hpp"

#include <fmt/core.h>

#include "milp/model.hpp"

namespace coppice {
namespace {

constexpr double kSolverSeconds = 60;

}  // namespace

Parameter seed_parameter() {
  return Parameter::integer("seed", "the same input and seed give the same bytes", 0, 0x1p63)
      .by_default(kDefaultSeed);
}

SearchOptions SearchEffort::start(std::uint64_t seed, Progress progress, bool uses_solver) const {
  milp::require_solver(solver);
  const Deadline deadline(uses_solver && !time_limit ? kSolverSeconds : time_limit);
  if (progress && time_limit > 0) {
    // A search ends with its work or with its time, whichever is used up first.
    progress = [whole = std::move(progress), deadline, limit = *time_limit](double done) {
      whole(std::max(done, 1 - deadline.seconds_left().value_or(limit) / limit));
    };
  }
  return {effort, seed, deadline, std::move(progress), solver};
}

void add_fields(FieldTable& table, SearchEffort& search) {
  table.add(
      search.effort,
      Parameter::real("effort", "how much work a search does, as a multiple of the usual", 0.001, 10'000));
  table.add(
      search.time_limit,
      Parameter::real("time-limit",
                      "cut each search short after this long (default: none, but 60 for the solver)", 0, 1e7)
          .shown_as("SECONDS"));
  table.add(search.solver,
            Parameter::choice("solver", "for the exact methods; highs must be installed", {"cbc", "highs"}));
}

Parameter by_parameter() {
  return Parameter::choice("by", "show one plan in detail instead", {"flow", "router", "link"}).view();
}

Parameter report_parameter() {
  return Parameter::output("report", "FILE.html", "also write a page with a chart, the table and a map");
}

void add_fields(FieldTable& table, Wanted& wanted, bool has_model) {
  if (has_model) {
    table.add(wanted.model,
              Parameter::output("write-model", "FILE",
                                "also save the solver's model as .lp or .mps, for Gurobi or HiGHS"));
  }
  table.add(wanted.by, by_parameter());
  table.add(wanted.plan,
            Parameter::output("plan", "FILE", "save the plan, or the best of several, for verify and trace"));
  table.add(wanted.report, report_parameter());
}

void require_one_plan(std::string_view name, bool given, std::size_t count, std::string_view example) {
  if (!given || count == 1) return;
  throw InputError(fmt::format("--{} works on one plan, but {} would be made", name, count),
                   fmt::format("name one, as in {}", example));
}

void Wanted::check_plans(std::size_t count, std::string_view example) const {
  require_one_plan("by", by.has_value(), count, example);
}

void Wanted::check_model(bool one_model, std::string_view example) const {
  if (!model || one_model) return;
  throw InputError("--write-model needs a run that solves exactly one model",
                   fmt::format("for example, {}", example));
}

}  // namespace coppice
