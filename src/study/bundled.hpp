// The studies that come with coppice.
#pragma once
#include <string>
#include <vector>

namespace coppice {

/// Their names, in order. Empty if they are not installed.
std::vector<std::string> bundled_studies();

/// The path of a study or a folder of them. A name that is no file may be a bundled study's, or "papers" for
/// all of those. Throws InputError for a bare name that is none of these.
std::string locate_study(const std::string& name);

}  // namespace coppice
