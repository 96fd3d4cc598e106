#include "headers/soundness.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <vector>

#include "support/text.hpp"

namespace coppice {
namespace {

/// The BIFT-ids of one kind, from `first` to before `end`.
struct TakenLabels {
  std::string_view kind;
  std::size_t first;
  std::size_t end;

  [[nodiscard]] bool holds(std::size_t label) const { return label >= first && label < end; }
};

TakenLabels taken_by(const BierTables& own) {
  return {BierKind::kTraits.name, own.first_label(), own.first_label() + own.sets()};
}
TakenLabels taken_by(const BierTeTables& own) {
  return {BierTeKind::kTraits.name, own.first_label, own.first_label + own.sets};
}

std::vector<TakenLabels> taken_labels(const Tables& tables) {
  std::vector<TakenLabels> all;
  tables.each([&](auto /*kind*/, const auto& own) {
    if constexpr (requires { taken_by(own); }) all.push_back(taken_by(own));
  });
  std::erase_if(all, [](const TakenLabels& taken) { return taken.first == taken.end; });
  return all;
}

constexpr const char* kUnparsed = "its header does not parse as one";

const char* bier_flaw(BitSpan header, std::size_t bsl, const TakenLabels& ids) {
  constexpr std::size_t kBottomOfStackAt = kBierTtlAt - 1;
  const auto fields = parse_bier(header, bsl);
  if (!fields) return kUnparsed;
  if (!ids.holds(fields->bift_id)) return "its BIFT-id is that of no set";
  return header.test(kBottomOfStackAt) ? "" : "its BIFT-id is not marked as the bottom of the label stack";
}

const char* flaw(BierKind /*kind*/, BitSpan header, const BierTables& own) {
  return bier_flaw(header, own.bsl(), taken_by(own));
}
const char* flaw(BierTeKind /*kind*/, BitSpan header, const BierTeTables& own) {
  return bier_flaw(header, own.bsl, taken_by(own));
}
const char* flaw(MpssKind /*kind*/, BitSpan header, const BloomTables& own) {
  return parse_mpss(own.format(), header) ? "" : kUnparsed;
}
const char* flaw(DmpssKind /*kind*/, BitSpan header, const BloomTables& own) {
  while (header.size() > 0) {
    const auto level = parse_top_level(own.format(), header);
    if (!level) return kUnparsed;
    header = level->rest;
  }
  return "";
}

/// Whether a port's masks have no bit but that of a BFR-id.
bool has_only(const BierTables& tables, std::size_t key, std::size_t bfr_id) {
  const std::size_t position = bier_position((bfr_id - 1) % tables.bsl() + 1, tables.bsl());
  for (std::size_t set = 0; set < tables.sets(); ++set) {
    const BitSpan mask = tables.mask(set, key);
    if (mask.count_ones() > (set == (bfr_id - 1) / tables.bsl() && mask.test(position) ? 1U : 0U))
      return false;
  }
  return true;
}

}  // namespace

std::string header_flaw(HeaderKind kind, BitSpan header, const Tables& tables) {
  std::string found;
  Kinds::with(kind, [&](auto each) {
    const auto* own = tables.of(each);
    if (own == nullptr) {
      found = "no router has a table for that type";
    } else if constexpr (requires { flaw(each, header, *own); }) {
      found = flaw(each, header, *own);
    }
  });
  return found;
}

Label first_taken_label(const Tables& tables) {
  std::size_t first = kLastLabel + 1;
  for (const TakenLabels& taken : taken_labels(tables)) first = std::min(first, taken.first);
  return narrow(first);
}

void check_taken_labels(const Topology& topology, const Tables& tables, Problems& broken_limits) {
  const std::vector<TakenLabels> all = taken_labels(tables);
  for (const TakenLabels& taken : all) {
    if (taken.end - 1 > kLastLabel) {
      broken_limits.add(fmt::format("{} needs BIFT-id {}, but labels end at {}", taken.kind,
                                    with_commas(narrow(taken.end - 1)), with_commas(kLastLabel)));
    }
    for (const TakenLabels& other : std::span(all.data(), &taken)) {
      if (const std::size_t shared = std::max(taken.first, other.first);
          taken.holds(shared) && other.holds(shared))
        broken_limits.add(fmt::format("{} and {} both have the BIFT-id {}", other.kind, taken.kind, shared));
    }
    for (const RouterId router : topology.routers()) {
      tables.labels.each_table(topology, router, [&](LinkId, const LabelTable& table) {
        for (std::size_t end = table.size(); end > 0 && table.label_at(end - 1) >= taken.first; --end) {
          const std::size_t i = end - 1;
          if (!taken.holds(table.label_at(i))) continue;
          broken_limits.add(fmt::format(
              "router {} has an entry for label {}, which is also its BIFT-id for set {} of {}",
              quote(topology.name(router)), table.label_at(i), table.label_at(i) - taken.first, taken.kind));
        }
      });
    }
  }
}

void check_receiver_ids(const Topology& topology, const Tables& tables, Problems& failures) {
  const BierTables* bier = tables.of(BierKind());
  if (bier == nullptr) return;
  const auto name = [&](RouterId router) { return quote(topology.name(router)); };
  std::map<std::size_t, RouterId> owners;
  for (const RouterId router : topology.routers()) {
    const std::size_t id = bier->bfr_ids[router];
    if (id == 0) continue;
    if (const auto [owner, fresh] = owners.emplace(id, router); !fresh)
      failures.add(
          fmt::format("routers {} and {} both have the BFR-id {}", name(owner->second), name(router), id));
    if (!has_only(*bier, port_key(topology, router, kDeliver), id))
      failures.add(
          fmt::format("router {} delivers for a bit other than that of its BFR-id, {}", name(router), id));
    if (topology.forwards(router)) continue;
    for (const LinkId link : topology.links_into(router)) {
      if (has_only(*bier, index(link), id)) continue;
      failures.add(fmt::format("router {} sends the {} router {} a bit other than that of its BFR-id, {}",
                               name(topology.tail(link)),
                               topology.is_overloaded(router) ? "overloaded" : "edge", name(router), id));
    }
  }
}

}  // namespace coppice
