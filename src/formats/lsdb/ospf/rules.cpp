#include "formats/lsdb/ospf/rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "support/text.hpp"

namespace coppice::lsdb {
namespace {

using LinkKind = RouterLink::Kind;

constexpr std::uint32_t kAgedOut = 3600;

std::string dotted_quad(std::uint32_t address) {
  return fmt::format("{}.{}.{}.{}", address >> 24U, address >> 16U & 255U, address >> 8U & 255U,
                     address & 255U);
}

/// The links or attached routers that are printed in full.
std::size_t whole_parts(const Lsa& lsa) {
  const auto is_whole = [](const RouterLink& link) {
    return link.metric && (link.id || link.kind == LinkKind::kStub);
  };
  return lsa.attached.size() + static_cast<std::size_t>(std::ranges::count_if(lsa.links, is_whole));
}

class ProcessRules {
 public:
  ProcessRules(const std::string& name, const Source& source)
      : source_(source), domain_{name.empty() ? "listed first" : name} {}

  /// The highest sequence number wins; then one that has aged out; then the copy that is more complete.
  void add(const Lsa& lsa) {
    if (lsa.breaks_off) broken_off_ = lsa.line;
    if (lsa.kind == Lsa::Kind::kOther) return;
    if (!lsa.id || !lsa.router || !lsa.sequence) return refuse(lsa.line, "this LSA is cut short or damaged");
    const auto rank = [](const Lsa& each) {
      return std::tuple(static_cast<std::int32_t>(*each.sequence), each.age >= kAgedOut, whole_parts(each),
                        each.capacity);
    };
    const Lsa*& kept = newest_[{lsa.kind, lsa.area, *lsa.id, *lsa.router}];
    if (kept != nullptr && kept->sequence != lsa.sequence)
      omit("with a newer copy", rank(*kept) < rank(lsa) ? *kept : lsa);
    if (kept == nullptr || rank(*kept) < rank(lsa)) kept = &lsa;
  }

  Domain finish() && {
    std::vector<const Lsa*> routers;
    for (const auto& [key, lsa] : newest_) {
      if (lsa->age >= kAgedOut) {
        omit("of the maximum age", *lsa);
        aged_.insert(*lsa->id);
      } else if (lsa->kind == Lsa::Kind::kTrafficEngineering) {
        if (lsa->local && lsa->capacity) capacities_[{*lsa->router, *lsa->local}] = *lsa->capacity;
      } else {
        check_count(*lsa);
        lsa->kind == Lsa::Kind::kRouter ? add_router(*lsa, routers) : add_lan(*lsa);
      }
    }
    for (const Lsa* lsa : routers) {
      for (const RouterLink& link : lsa->links) add_link(*lsa, link);
    }
    // A link may be in several areas.
    std::set<std::tuple<std::size_t, std::size_t, std::uint32_t>> seen;
    for (const auto& [number, area] : areas_) {
      for (const Circuit& circuit : check_both_ways(area, source_, domain_)) {
        if (!circuit.forward.local ||
            seen.emplace(circuit.source, circuit.target, *circuit.forward.local).second)
          domain_.circuits.push_back(circuit);
      }
    }
    return std::move(domain_);
  }

 private:
  void refuse(std::size_t line, const std::string& problem) {
    domain_.refuse(InputError(source_.at(line), problem, std::string(kOspf.commands)));
  }
  void omit(std::string_view reason, const Lsa& lsa) {
    domain_.omissions.add("LSA", reason, lsa.line, dotted_quad(*lsa.id));
  }

  void check_count(const Lsa& lsa) {
    const std::size_t shown = whole_parts(lsa);
    if (lsa.count && shown >= *lsa.count) return;
    if (lsa.count_is_sure || lsa.breaks_off || shown == 0 || shown < lsa.links.size())
      return refuse(lsa.line,
                    fmt::format("the LSA of {} is cut short, or not shown in full", dotted_quad(*lsa.id)));
    domain_.omissions.add("count", "of more links than an LSA shows, so some may be missing", lsa.line,
                          dotted_quad(*lsa.id));
  }

  void add_router(const Lsa& lsa, std::vector<const Lsa*>& routers) {
    const std::string name = dotted_quad(*lsa.router);
    if (nodes_.try_emplace(*lsa.router, domain_.nodes.size()).second)
      domain_.nodes.push_back({name, name, lsa.line});
    routers.push_back(&lsa);
  }

  /// Router LSAs sort first, so every router is known by now.
  void add_lan(const Lsa& lsa) {
    described_.insert(lsa.area);
    Area::Lan& lan = areas_[lsa.area].lans[{*lsa.id, 0}];
    lan.name = dotted_quad(*lsa.id);
    for (const std::uint32_t router : lsa.attached) {
      if (nodes_.contains(router)) {
        lan.listed.insert(nodes_[router]);
      } else {
        note_missing(lsa.line, *lsa.id, router);
      }
    }
  }

  void add_link(const Lsa& lsa, const RouterLink& link) {
    if (link.kind == LinkKind::kStub || !link.id || !link.metric) return;
    const std::size_t from = nodes_[*lsa.router];
    LinkEnd end{static_cast<double>(*link.metric), link.line, link.local};
    if (const auto known = capacities_.find({*lsa.router, link.local.value_or(0)});
        known != capacities_.end())
      end.capacity = known->second;
    Area& area = areas_[lsa.area];
    if (link.kind == LinkKind::kVirtual) {
      domain_.omissions.add("link", "of the virtual kind", link.line,
                            dotted_quad(*lsa.router) + '>' + dotted_quad(*link.id));
    } else if (link.kind == LinkKind::kPointToPoint && nodes_.contains(*link.id)) {
      area.neighbours[{from, nodes_[*link.id]}].push_back(end);
    } else if (link.kind == LinkKind::kTransit &&
               (!described_.contains(lsa.area) || area.lans.contains({*link.id, 0}))) {
      Area::Lan& lan = area.lans[{*link.id, 0}];
      lan.ends[from].push_back(end);
      // With no network LSAs, the members are those that name one designated router.
      if (!described_.contains(lsa.area)) lan.listed.insert(from);
    } else {
      note_missing(link.line, *lsa.router, *link.id);
    }
  }

  void note_missing(std::size_t line, std::uint32_t from, std::uint32_t to) {
    domain_.omissions.add("neighbour", "with no LSA, as when a capture is cut short or a router is down",
                          line, dotted_quad(from) + '>' + dotted_quad(to));
    if (broken_off_ && !aged_.contains(to)) refuse(*broken_off_, "the database is cut short after this LSA");
  }

  const Source& source_;
  Domain domain_;
  /// By kind, area, ID and router.
  std::map<std::tuple<Lsa::Kind, std::uint32_t, std::uint32_t, std::uint32_t>, const Lsa*> newest_;
  std::map<std::uint32_t, std::size_t> nodes_;
  std::map<std::uint32_t, Area> areas_;
  std::set<std::uint32_t> described_;  ///< The areas that have network LSAs.
  std::set<std::uint32_t> aged_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, double> capacities_;  ///< By router and local address.
  std::optional<std::size_t> broken_off_;
};

}  // namespace

std::vector<Domain> ospf_domains(const std::vector<Lsa>& lsas, const Source& source) {
  std::map<std::string, ProcessRules> processes;
  for (const Lsa& lsa : lsas) {
    if (lsa.kind == Lsa::Kind::kRouter && !lsa.links.empty())
      processes.try_emplace(lsa.process, lsa.process, source);
  }
  for (const Lsa& lsa : lsas) {
    if (const auto process = processes.find(lsa.process); process != processes.end())
      process->second.add(lsa);
  }
  std::vector<Domain> domains;
  for (auto& [name, rules] : processes) domains.push_back(std::move(rules).finish());
  return domains;
}

}  // namespace coppice::lsdb
