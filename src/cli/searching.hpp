// Flags for the commands that search or call the solver.
#pragma once
#include <string>

#include "cli/inputs.hpp"
#include "milp/model.hpp"
#include "support/search.hpp"

namespace coppice {

/// --effort and --time-limit.
ParameterList search_flags();
Parameter write_model_flag();

/// The clock starts now. The solver, which might otherwise never end, has a time limit by default.
SearchOptions search_options(const Settings& flags, const Session& session, const std::string& label,
                             bool uses_solver);

/// The file of --write-model.
class ModelOutput {
 public:
  /// Throws InputError if the flag was given but there will not be exactly one model.
  ModelOutput(const Settings& flags, bool one_model, std::string_view example);
  /// Valid while this lives.
  milp::Observer observer();

 private:
  bool mps_;
  OptionalOutput file_;
};

/// "optimal", "within 1.2%", "time ran out", or nothing, from a row's `bound` and `optimal`.
std::string describe_bound(const Row& row, double measured);

}  // namespace coppice
