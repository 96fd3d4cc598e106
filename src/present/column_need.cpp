#include "present/column_need.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace coppice {
namespace {

/// What names a row, and the first figure that each command is asked for.
constexpr std::string_view kLeadingKeys =
    "method flow router from to wire_cost state_max labels_total worst_loss_db carried virtual_hops fate";
/// What would mislead if it were missing, or is there because a flag asked for it.
constexpr std::string_view kTellingKeys =
    "notes missed blocked blocking reason backup_loops backup_duplicates unreachable_after coverage "
    "max_utilisation utilisation utilisation_after max_utilisation_after backup_max_utilisation load "
    "load_after "
    "labels labels_max max_depth bound over_budget header_max header_bits overhead_per_packet";
constexpr std::string_view kLesserKeys =
    "saving mean_depth state_total header ideal_copies delay_length_in delay_length_out switchings "
    "wavelength_links fullest_link count";

bool lists_key(std::string_view keys, std::string_view key) {
  return std::ranges::count(split(keys, ' '), key) > 0;
}

}  // namespace

int column_need(const std::vector<Column>& all, const Column& column) {
  const std::string& key = column.key;
  const bool is_studied = std::ranges::count(all, key + "_ci95", &Column::key) > 0;
  if (is_studied || lists_key(kLeadingKeys, key)) return 2;
  if (lists_key(kTellingKeys, key)) return 1;
  return lists_key(kLesserKeys, key) ? -1 : 0;
}

}  // namespace coppice
