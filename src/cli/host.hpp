// A program that runs commands in its own process, and has objects where the command line has files.
#pragma once
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "formats/networks/network_file.hpp"
#include "formats/plans/plan_file.hpp"

namespace coppice {

struct MulticastRequest;

struct Host {
  // Inputs, by the names that flags give them. Any other name is a path.
  std::map<std::string, std::string> files{};  ///< Their bytes.
  std::map<std::string, NetworkFile> networks{};
  std::map<std::string, SavedPlan> plans{};
  std::function<void(MulticastRequest&)> add_schemes{};  ///< The host's own, which no flag can name.

  // What the command leaves besides its result.
  std::vector<AnyPlan> made{};
  std::vector<std::string> names{};  ///< One for each of those.
  std::optional<NetworkFile> network{};
  std::function<void(const Sink&)> report{};  ///< Writes the page of --report, if there can be one.
};

}  // namespace coppice
