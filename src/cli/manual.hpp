// The man page and the shell completion, made from the same descriptions as --help.
#pragma once
#include <string>

namespace coppice {

std::string man_page();
std::string bash_completion();

}  // namespace coppice
