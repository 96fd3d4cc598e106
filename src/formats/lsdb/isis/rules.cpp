#include "formats/lsdb/isis/rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "formats/lsdb/isis/systems.hpp"
#include "support/text.hpp"

namespace coppice::lsdb {
namespace {

using EntryKind = NeighbourRow::Kind;
/// A router or one of its pseudonodes: a system, and 0 or the pseudonode's number.
using Vertex = std::pair<std::size_t, std::size_t>;

constexpr double kUnusableMetric = 16'777'215;

/// Without `detail`, routers list only a row for each LSP.
bool has_contents(const Listing& listing) {
  return std::ranges::any_of(listing.lsps, [](const ListedLsp& lsp) { return lsp.lines > 0; });
}

class LevelRules {
 public:
  LevelRules(const Systems& systems, const Source& source, Domain& domain)
      : systems_(systems), source_(source), domain_(domain) {}

  /// The highest sequence number wins; then a purge; then the copy that is more complete.
  void add(const Listing& listing) {
    listings_.push_back(&listing);
    if (!has_contents(listing)) return;
    const auto rank = [](const ListedLsp& lsp) { return std::tuple(lsp.sequence, lsp.purged, lsp.lines); };
    for (const ListedLsp& lsp : listing.lsps) {
      const auto owner = systems_.owner(lsp);
      if (!owner) {
        omit("LSP", "whose name could be that of several routers", lsp);
        continue;
      }
      const ListedLsp*& kept = newest_[{{*owner, lsp.pseudonode}, lsp.fragment}];
      if (kept != nullptr && kept->sequence != lsp.sequence)
        omit("LSP", "with a newer copy", kept->sequence < lsp.sequence ? *kept : lsp);
      if (kept == nullptr || rank(*kept) < rank(lsp)) kept = &lsp;
    }
  }

  /// Adds its routers to the domain. `nodes` has each system's position there.
  void join_fragments(std::map<std::size_t, std::size_t>& nodes) {
    for (const auto& [key, lsp] : newest_) {
      const auto& [vertex, fragment] = key;
      if (lsp->purged || (fragment > 0 && !entries_.contains(vertex))) {
        omit("LSP", lsp->purged ? "that a router has purged" : "with no fragment 0", *lsp);
        continue;
      }
      std::vector<const Neighbour*>& entries = entries_[vertex];
      for (const Neighbour& neighbour : lsp->neighbours) {
        if (neighbour.kind != EntryKind::kOtherTopology) {
          entries.push_back(&neighbour);
        } else {
          domain_.omissions.add("neighbour", "in a topology other than IPv4", neighbour.end.line,
                                describe(vertex, neighbour));
        }
      }
      if (vertex.second > 0 || fragment > 0) continue;
      const System& system = systems_[vertex.first];
      const auto [position, is_new] = nodes.try_emplace(vertex.first, domain_.nodes.size());
      if (is_new) domain_.nodes.push_back({system.id, system.name, lsp->line});
      if (lsp->overload == true) domain_.nodes[position->second].overload = true;
      if (!lsp->overload)
        domain_.omissions.add("overload flag", "that only 'show isis database extensive' shows", lsp->line,
                              system.name);
    }
  }

  std::vector<Circuit> circuits(const std::map<std::size_t, std::size_t>& nodes) {
    Area area;
    for (const auto& [from, entries] : entries_) {
      for (const auto& [to, ends] : usable_entries(from, entries)) {
        if (from.second == 0 && to.second == 0) {
          area.neighbours[{nodes.at(from.first), nodes.at(to.first)}] = ends;
        } else if (from.second == 0) {
          area.lans[to].ends[nodes.at(from.first)] = ends;
        } else if (to.second == 0) {
          area.lans[from].listed.insert(nodes.at(to.first));
        }
      }
    }
    for (auto& [vertex, lan] : area.lans) lan.name = name(vertex);
    std::vector<Circuit> found = check_both_ways(area, source_, domain_);
    for (const Listing* listing : listings_) check_whole(*listing, area, nodes);
    return found;
  }

 private:
  void omit(std::string_view noun, std::string_view reason, const ListedLsp& lsp) {
    domain_.omissions.add(noun, reason, lsp.line, lsp.id());
  }
  [[nodiscard]] std::string name(const Vertex& vertex) const {
    return systems_[vertex.first].name + (vertex.second > 0 ? fmt::format(".{:02x}", vertex.second) : "");
  }
  [[nodiscard]] std::string describe(const Vertex& from, const Neighbour& entry) const {
    const auto known = systems_.called(entry.system);
    return name(from) + '>' + (known.size() == 1 ? name({known.front(), entry.pseudonode}) : entry.system);
  }

  /// By neighbour. Wide metrics win over narrow ones, and those over a summary.
  std::map<Vertex, std::vector<LinkEnd>> usable_entries(const Vertex& from,
                                                        const std::vector<const Neighbour*>& entries) {
    std::map<std::pair<std::string_view, std::size_t>, EntryKind> best;
    for (const Neighbour* entry : entries) {
      EntryKind& kind = best[{entry->system, entry->pseudonode}];
      kind = std::max(kind, entry->kind);
    }
    std::map<Vertex, std::vector<LinkEnd>> usable;
    for (const Neighbour* entry : entries) {
      if (entry->kind != best[{entry->system, entry->pseudonode}]) continue;
      if (entry->end.metric >= kUnusableMetric) {
        domain_.omissions.add("neighbour", "at the maximum metric", entry->end.line, describe(from, *entry));
      } else if (const auto to = resolve(from, *entry, usable)) {
        usable[*to].push_back(entry->end);
      } else {
        note_missing(from, *entry);
      }
    }
    return usable;
  }

  /// How sure it is that `entry` means `other`: 2 if their addresses agree, and 1 if it is listed back.
  [[nodiscard]] int agreement(const Vertex& from, const Neighbour& entry, const Vertex& other) const {
    int best = 0;
    for (const Neighbour* back : entries_.at(other)) {
      if (back->pseudonode != from.second ||
          std::ranges::count(systems_.called(back->system), from.first) == 0)
        continue;
      const LinkEnd& own = entry.end;
      const bool same =
          (own.remote && own.remote == back->end.local) || (own.local && own.local == back->end.remote);
      best = std::max(best, same ? 2 : 1);
    }
    return best;
  }

  std::optional<Vertex> resolve(const Vertex& from, const Neighbour& entry,
                                const std::map<Vertex, std::vector<LinkEnd>>& so_far) {
    std::vector<Vertex> candidates;
    for (const std::size_t system : systems_.called(entry.system)) {
      if (entries_.contains({system, entry.pseudonode})) candidates.emplace_back(system, entry.pseudonode);
    }
    if (candidates.size() <= 1) return candidates.empty() ? std::nullopt : std::optional(candidates.front());
    std::erase(candidates, from);
    std::vector<std::pair<int, Vertex>> ranked;
    for (const Vertex& other : candidates) ranked.emplace_back(-agreement(from, entry, other), other);
    std::ranges::sort(ranked);
    if (ranked.size() == 1 || ranked[0].first < ranked[1].first || ranked[0].first == 0)
      return ranked[0].second;
    // A pseudonode lists each member once, and at no cost, so which entry is whose makes no difference.
    const auto unlisted = std::ranges::find_if(
        ranked, [&](const auto& each) { return each.first < 0 && !so_far.contains(each.second); });
    if (from.second > 0 && unlisted != ranked.end()) return unlisted->second;
    domain_.refuse(InputError(
        source_.at(entry.end.line),
        fmt::format("neighbour {} could be {} or {}", quote(entry.system),
                    quote(systems_[ranked[0].second.first].id), quote(systems_[ranked[1].second.first].id)),
        "interface addresses would tell them apart: " + std::string(kIsis.commands)));
    return unlisted == ranked.end() ? ranked[0].second : unlisted->second;
  }

  void note_missing(const Vertex& from, const Neighbour& entry) {
    domain_.omissions.add("neighbour", "with no LSP, as when a capture is cut short or a router is down",
                          entry.end.line, describe(from, entry));
    const auto was_listed = [&](std::size_t system) {
      return newest_.contains({{system, entry.pseudonode}, 0});
    };
    if (std::ranges::any_of(systems_.called(entry.system), was_listed)) return;
    lacks_lsps_ = true;
    if (!is_system_id(entry.system) || !systems_.called(entry.system).empty()) return;
    // It may be any router whose system ID is unknown, if this make lists all neighbours that way.
    for (const auto& [key, lsp] : newest_) {
      if (systems_[key.first.first].has_system_id || !lsp->ends_with_count || lsp->purged || domain_.refusal)
        continue;
      domain_.refuse(InputError(
          source_.at(entry.end.line),
          fmt::format("neighbours are listed by system ID, and nothing says which is {}", quote(lsp->label)),
          "save all of 'show isis hostname' in the same file"));
    }
  }

  /// Whether the listing's last LSP fails to list back a router or a LAN that lists it.
  [[nodiscard]] bool ends_one_sided(const Listing& listing, const Area& area,
                                    const std::map<std::size_t, std::size_t>& nodes) const {
    const ListedLsp& last = listing.lsps.back();
    const auto owner = systems_.owner(last);
    if (!owner || !nodes.contains(*owner)) return false;
    const std::size_t router = nodes.at(*owner);
    const auto is_unanswered = [&](const auto& entry) {
      return entry.first.second == router && !area.neighbours.contains({router, entry.first.first});
    };
    const auto lacks_member = [&](const auto& entry) {
      const Area::Lan& lan = entry.second;
      return (lan.listed.contains(router) && !lan.ends.contains(router)) ||
             (entry.first == Vertex(*owner, last.pseudonode) && lan.listed.size() < lan.ends.size());
    };
    return std::ranges::any_of(area.neighbours, is_unanswered) ||
           std::ranges::any_of(area.lans, lacks_member);
  }

  /// A listing that seems cut is refused if something is then missing, unless another is whole.
  void check_whole(const Listing& listing, const Area& area,
                   const std::map<std::size_t, std::size_t>& nodes) {
    const auto refuse = [&](std::size_t line, const std::string& problem) {
      domain_.refuse(InputError(source_.at(line), problem, std::string(kIsis.commands)));
    };
    if (listing.count > newest_.size() && has_contents(listing))
      refuse(listing.last_line, fmt::format("the router counts {} here, but the file has only {}",
                                            counted(*listing.count, "LSP"), newest_.size()));
    const auto is_whole = [](const Listing* other) { return has_contents(*other) && !other->breaks_off; };
    if (has_contents(listing) && listing.breaks_off && std::ranges::none_of(listings_, is_whole)) {
      if (listing.is_cut || lacks_lsps_ || ends_one_sided(listing, area, nodes))
        refuse(listing.last_line, "the database is cut short here");
      domain_.omissions.add("sign",
                            "that the database is cut short, as no neighbour is missing; its last LSP",
                            listing.last_line, listing.lsps.back().id());
    }
    for (const ListedLsp& lsp : listing.lsps) {
      const auto owner = systems_.owner(lsp);
      if (!owner || lsp.purged || lsp.fragment > 0) continue;
      const auto found = newest_.find({{*owner, lsp.pseudonode}, 0});
      if (found == newest_.end() ||
          (found->second->lines == 0 && !found->second->purged && lsp.pseudonode == 0))
        refuse(lsp.line, fmt::format("LSP {} is listed, but its contents are not", quote(lsp.id())));
    }
  }

  const Systems& systems_;
  const Source& source_;
  Domain& domain_;
  std::vector<const Listing*> listings_;
  std::map<std::pair<Vertex, std::size_t>, const ListedLsp*> newest_;  ///< By vertex and fragment.
  std::map<Vertex, std::vector<const Neighbour*>> entries_;            ///< Of each that has a fragment 0.
  bool lacks_lsps_ = false;
};

Domain read_instance(std::span<const Listing* const> listings, const IsisCapture& capture,
                     const Source& source) {
  Domain domain{listings.front()->instance};
  const Systems systems(listings, capture.hostnames, source, domain);
  LevelRules upper(systems, source, domain);
  LevelRules lower(systems, source, domain);
  for (const Listing* listing : listings) (listing->level == 2 ? upper : lower).add(*listing);
  std::map<std::size_t, std::size_t> nodes;
  upper.join_fragments(nodes);
  lower.join_fragments(nodes);

  domain.circuits = upper.circuits(nodes);
  std::set<std::pair<std::size_t, std::size_t>> joined;
  for (const Circuit& circuit : domain.circuits) joined.insert(std::minmax(circuit.source, circuit.target));
  for (const Circuit& circuit : lower.circuits(nodes)) {
    if (!joined.contains(std::minmax(circuit.source, circuit.target))) {
      domain.circuits.push_back(circuit);
    } else {
      domain.omissions.add("level 1 link", "between routers that level 2 joins", circuit.forward.line,
                           domain.nodes[circuit.source].name + " - " + domain.nodes[circuit.target].name);
    }
  }
  return domain;
}

}  // namespace

std::vector<Domain> isis_domains(const IsisCapture& capture, const Source& source) {
  std::vector<std::vector<const Listing*>> instances;
  std::map<std::string, std::size_t> positions;
  for (const Listing& listing : capture.listings) {
    const auto [position, is_new] = positions.try_emplace(listing.instance, instances.size());
    if (is_new) instances.emplace_back();
    instances[position->second].push_back(&listing);
  }
  std::vector<Domain> domains;
  for (const auto& listings : instances) {
    if (std::ranges::any_of(listings, [](const Listing* listing) { return has_contents(*listing); }))
      domains.push_back(read_instance(listings, capture, source));
  }
  return domains;
}

}  // namespace coppice::lsdb
