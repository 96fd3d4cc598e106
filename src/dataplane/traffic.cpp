#include "dataplane/traffic.hpp"

#include <algorithm>

namespace coppice {

void Traffic::add(const Traffic& other) {
  for (const auto count :
       {&Traffic::leaked, &Traffic::duplicates, &Traffic::missed, &Traffic::unreachable, &Traffic::loops,
        &Traffic::storms, &Traffic::reached, &Traffic::expired_flows, &Traffic::expired_receivers,
        &Traffic::ideal_copies, &Traffic::ideal_state, &Traffic::unicast_copies, &Traffic::member_entries}) {
    this->*count += other.*count;
  }
  for (const auto sum :
       {&Traffic::link_copies, &Traffic::header_bits, &Traffic::unicast_entries, &Traffic::stretch_sum,
        &Traffic::tree_metric, &Traffic::link_load, &Traffic::ideal_load, &Traffic::header_load}) {
    this->*sum += other.*sum;
  }
  causes.add(other.causes);
  header_max = std::max(header_max, other.header_max);
  max_stretch = std::max(max_stretch, other.max_stretch);
}

double Traffic::wire_cost(std::size_t payload_bytes) const {
  const auto payload_bits = static_cast<double>(8 * payload_bytes);
  return figure_ratio(payload_bits * link_load + header_load, payload_bits * ideal_load);
}

Row Traffic::figures(std::size_t payload_bytes) const {
  return Row::record(
      {{"wire_cost", wire_cost(payload_bytes)},
       {"link_copies", amount(link_copies)},
       {"ideal_copies", ideal_copies},
       {"efficiency", figure_ratio(ideal_load, link_load)},
       {"header_bits", amount(header_bits)},
       {"header_max", header_max},
       {"header_overhead", figure_ratio(header_bits, static_cast<double>(8 * payload_bytes) * link_copies)},
       {"leaked", leaked},
       {"duplicates", duplicates},
       {"missed", missed},
       {"unreachable", unreachable},
       {"loops", loops},
       {"storms", storms},
       {"mean_stretch", figure_ratio(stretch_sum, reached)},
       {"max_stretch", reached > 0 ? max_stretch : Value()},
       {"tree_metric", tree_metric}});
}

Row Traffic::breakdown() const {
  return Row::record({{"copies_leg", amount(causes.leg)},
                      {"copies_useful", amount(causes.useful)},
                      {"copies_false", amount(causes.false_starts)},
                      {"copies_inherited", amount(causes.inherited)},
                      {"state_unicast", amount(unicast_entries)},
                      {"state_members", member_entries}});
}

}  // namespace coppice
