// MPSS and D-MPSS (Fernández's thesis, secs. 2.2.3 and 4.2): the source's tree travels in the packet as Bloom
// filters, and routers hold only an ID for each port.
#include "multicast/filter_encoder.hpp"
#include "multicast/link_ids.hpp"
#include "multicast/registry.hpp"

namespace coppice {

Scheme bloom_scheme(HeaderKind kind) {
  const auto install = [kind](const MulticastProblem& problem, const Settings& settings,
                              Tables& tables) -> Encoder {
    const BloomTables& ids = tables.bloom.emplace(draw_link_ids(problem, bloom_format(kind, settings)));
    return [&problem, filters = FilterEncoder(problem, ids, tables.labels, kind)](std::size_t,
                                                                                  Flow& flow) mutable {
      filters.encode(*problem.routes->from(flow.group.source), flow.group.receivers, std::nullopt, flow);
    };
  };
  if (kind == HeaderKind::kMpss) {
    return {"mpss", "the tree's links in one Bloom filter", bloom_parameters(kind), install};
  }
  return {"dmpss", "a stack of Bloom filters, one for each level of the tree", bloom_parameters(kind),
          install};
}

}  // namespace coppice
