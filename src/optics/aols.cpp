#include "optics/aols.hpp"

#include <array>
#include <bit>
#include <utility>

namespace coppice {
namespace {

constexpr std::size_t kClassBits = 3;
constexpr std::size_t kGuardBits = 3;
/// Bytes, and share of packets.
constexpr std::array<std::pair<double, double>, 3> kPayloads{{{40, 0.5}, {520, 0.375}, {1500, 0.125}}};

}  // namespace

std::size_t aols_label_bits(std::size_t labels) {
  return labels <= 2 ? 1 : static_cast<std::size_t>(std::bit_width(labels - 1));
}

std::size_t aols_header_bits(std::size_t depth, std::size_t label_bits, bool class_per_label) {
  const std::size_t classes = class_per_label ? depth : 1;
  return depth * label_bits + classes * kClassBits + (depth + classes + 1) * kGuardBits;
}

double header_share(std::size_t header_bits, double payload_bytes) {
  return static_cast<double>(header_bits) / (static_cast<double>(header_bits) + 8 * payload_bytes);
}

double overhead_per_packet(std::size_t header_bits) {
  double mean = 0;
  for (const auto& [bytes, share] : kPayloads) mean += share * header_share(header_bits, bytes);
  return mean;
}

double overhead_of_bytes(std::size_t header_bits) {
  double mean_bytes = 0;
  for (const auto& [bytes, share] : kPayloads) mean_bytes += share * bytes;
  return header_share(header_bits, mean_bytes);
}

}  // namespace coppice
