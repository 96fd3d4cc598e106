// Multicast schemes under --protect.
#pragma once
#include "jobs/protection/protection.hpp"
#include "multicast/scheme.hpp"

namespace coppice {

/// Those with labels only, `bier`, `live-live`, and `auto`, which then chooses among them.
bool can_protect(const Scheme& scheme);
/// What is asked for; but `live-live` is always tried against failures, by default those of routers too.
std::optional<Protection> protection_for(const Scheme& scheme, const ProtectionRequest& request);

/// Throws InputError if one of the schemes that were named, or allowed, cannot be protected as asked.
void check_protection(const ProtectionRequest& request, const std::vector<Chosen<Scheme>>& named,
                      const std::vector<std::string>& allowed);

struct ProtectedScheme {
  std::shared_ptr<const MulticastProblem> problem;  ///< That `working` was planned for.
  SchemePlan working;
  Plan whole;  ///< With its backups.
};

/// Backups take entries too. So where they overfill a router, `auto` plans again with that much less room.
ProtectedScheme plan_protected(const std::shared_ptr<const MulticastProblem>& problem,
                               const Chosen<Scheme>& scheme, SteinerForests& forests,
                               std::optional<Protection> level, const std::vector<Risk>& risks);

}  // namespace coppice
