// What failures do to a plan whose tables stay as they are. docs/protection.md defines each figure.
#pragma once
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "plan/protection.hpp"
#include "support/problems.hpp"
#include "support/value.hpp"

namespace coppice {

/// Under one failure or many. The first four count (failure, flow, receiver) triples.
struct Exposure {
  std::size_t exposed = 0;
  std::size_t protectable = 0;
  std::size_t kept = 0;  ///< `protected`.
  std::size_t duplicates = 0;
  std::size_t loops = 0;
  std::size_t depth = 0;

  void add(const Exposure& other);
  /// Nothing if no triple is protectable.
  [[nodiscard]] std::optional<double> coverage() const;
};

/// Why a receiver gets no whole packet.
enum class Loss : std::uint8_t { kCutOff, kNoRepair, kRepairLost, kLoop, kFault, kTooFar };
/// A clause, such as "no path is left".
std::string_view loss_reason(Loss loss);

struct Unprotected {
  std::string flow;
  RouterId receiver;
  RouterId meets;  ///< The router at which its working path meets the failure.
  Loss loss;
};

struct LoadChange {
  LinkId link;
  double load;    ///< Under the failure.
  double change;  ///< From the intact network's.
};

struct FailureTrial {
  static constexpr std::size_t kExamples = 3;

  FailureCase failure;
  std::size_t flows = 0;  ///< Those that meet it.
  Exposure exposure{};
  double peak_link_load = 0;
  /// Where capacities are known. It includes the background, on the shortest paths that are left.
  std::optional<double> max_utilisation{};
  LinkId fullest = kNoLink;  ///< By utilisation, or else by load.
  /// The first kExamples receivers that are cut off, and as many that are not.
  std::vector<Unprotected> unprotected{};
  /// The links whose load differs, in order. Empty if the network is so large that these would fill the
  /// memory.
  std::vector<LoadChange> changes{};
};

struct ProtectionMeasurement {
  Protection protect = Protection::kLink;
  Exposure exposure{};
  std::size_t backup_entries = 0;
  std::vector<FailureTrial> trials{};
  /// The first trial with the highest utilisation, or else load. Nothing if the network has no link.
  std::optional<std::size_t> worst{};
  Problems failures{};  ///< Repairs that loop, and lookups that fail.

  /// With `backup_max_utilisation`, where capacities are known.
  [[nodiscard]] Row figures() const;
};

}  // namespace coppice
