// What a job took for granted, where the user's files did not say. Each is a sentence that is shown with the
// result.
#pragma once
#include <cstdint>
#include <string>
#include <string_view>

#include "jobs/inputs.hpp"

namespace coppice {

/// The routers that were added, and the metric. `read` still has the file's.
void assume_network(NetworkSeen& seen, const NetworkInput& input, const Network& read,
                    std::string_view preferred = "file");
/// Nothing unless `open_groups` draws them.
void assume_groups(NetworkSeen& seen, const GroupsInput& input, const NetworkInput& network,
                   const NetworkFile& file, std::uint64_t seed);
/// "The `what` are drawn at random, `how`", with the seed and the flag that gives real ones.
void assume_drawn(NetworkSeen& seen, std::string_view what, std::string_view how, std::uint64_t seed,
                  std::string_view flag);

}  // namespace coppice
