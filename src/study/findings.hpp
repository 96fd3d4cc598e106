// What a study found, in sentences: who leads, and which way its figure moves with each thing that was swept.
// A difference counts only if the two 95% intervals do not overlap.
#pragma once
#include <string>
#include <vector>

#include "study/runner.hpp"

namespace coppice {

std::vector<std::string> findings(const StudyResults& results);

}  // namespace coppice
