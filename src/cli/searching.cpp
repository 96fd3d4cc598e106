#include "cli/searching.hpp"

#include <fmt/core.h>

#include "support/text.hpp"

namespace coppice {
namespace {

constexpr double kSolverSeconds = 60;

}  // namespace

ParameterList search_flags() {
  return {Parameter::real("effort", "how much work a search does, as a multiple of the usual", 0.001, 10'000)
              .by_default(1.0),
          Parameter::real("time-limit",
                          "cut a search short after this long (default: none, but 60 for the solver)", 0, 1e7)
              .shown_as("SECONDS")};
}

Parameter write_model_flag() {
  return Parameter::text("write-model", "FILE",
                         "also save the solver's model as .lp or .mps, for Gurobi or HiGHS");
}

SearchOptions search_options(const Settings& flags, const Session& session, const std::string& label,
                             bool uses_solver) {
  const auto seconds =
      uses_solver && !flags.given("time-limit") ? kSolverSeconds : flags.optional_real("time-limit");
  return {flags.real("effort"), flags.count("seed"), Deadline(seconds), session.progress(label)};
}

ModelOutput::ModelOutput(const Settings& flags, bool one_model, std::string_view example)
    : mps_(ascii_lower(flags.text("write-model")).ends_with(".mps")), file_(flags, "write-model") {
  if (!file_.wanted()) return;
  if (!mps_ && !ascii_lower(flags.text("write-model")).ends_with(".lp")) {
    throw InputError(Where{flags.text("write-model")}, "the name does not say which format to write",
                     "end it with .lp or .mps");
  }
  if (!one_model)
    throw InputError("--write-model needs a run that solves exactly one model",
                     fmt::format("for example, {}", example));
}

milp::Observer ModelOutput::observer() {
  return [this](const milp::Model& model) {
    file_.write([&](const Sink& sink) { (mps_ ? milp::write_mps : milp::write_lp)(model, sink); });
  };
}

std::string describe_bound(const Row& row, double measured) {
  if (row["optimal"].truth()) return "optimal";
  const std::string gap = row["bound"].real() > 0
                              ? fmt::format("within {:.1f}%", 100 * (measured / row["bound"].real() - 1))
                              : "";
  return row["stopped_early"].truth() ? "time ran out" + (gap.empty() ? "" : ", " + gap) : gap;
}

}  // namespace coppice
