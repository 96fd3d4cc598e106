// The signalling messages that a report draws.
#pragma once
#include "jobs/signal.hpp"

namespace coppice {

/// One for each logged stream that had a message. A large tree has only those of the routers nearest its
/// source.
Value timelines_of(const Topology& topology, const SignalRun& run);

}  // namespace coppice
