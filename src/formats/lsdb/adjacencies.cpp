#include "formats/lsdb/adjacencies.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "formats/networks/network_builder.hpp"
#include "support/text.hpp"

namespace coppice::lsdb {
namespace {

constexpr std::size_t kNamesShown = 3;
/// More parallel links than this are paired in order.
constexpr std::size_t kMostPairedByAddress = 512;
constexpr std::uint32_t kLargestSubnet = 256;

/// Entries with the same local address are one link, listed twice.
std::vector<LinkEnd> distinct_ends(const std::vector<LinkEnd>& ends) {
  std::vector<LinkEnd> kept;
  std::map<std::uint32_t, std::size_t> positions;
  for (const LinkEnd& end : ends) {
    const std::size_t at =
        end.local ? positions.try_emplace(*end.local, kept.size()).first->second : kept.size();
    if (at == kept.size()) kept.push_back(end);
    kept[at].metric = std::min(kept[at].metric, end.metric);
    if (!kept[at].capacity) kept[at].capacity = end.capacity;
  }
  return kept;
}

/// 0 if one end names the other's address; or else how near their own are. Nothing if that says nothing.
std::optional<std::uint32_t> address_gap(const LinkEnd& a, const LinkEnd& b) {
  if ((a.remote && a.remote == b.local) || (b.remote && b.remote == a.local)) return 0;
  if (a.local && b.local && (*a.local ^ *b.local) < kLargestSubnet) return 1 + (*a.local ^ *b.local);
  return std::nullopt;
}

/// Pairs directions by address, and then in order. Any that are left go one way.
void pair_ends(std::size_t a, std::size_t b, const std::vector<LinkEnd>& out,
               const std::vector<LinkEnd>& back, std::vector<Circuit>& circuits) {
  std::vector<std::tuple<std::uint32_t, std::size_t, std::size_t>> matches;
  for (std::size_t i = 0; i < out.size() && std::max(out.size(), back.size()) <= kMostPairedByAddress; ++i) {
    for (std::size_t j = 0; j < back.size(); ++j) {
      if (const auto gap = address_gap(out[i], back[j])) matches.emplace_back(*gap, i, j);
    }
  }
  std::ranges::sort(matches);
  std::vector<std::optional<LinkEnd>> opposite(out.size());
  std::vector<bool> taken(back.size());
  for (const auto& [gap, i, j] : matches) {
    if (opposite[i] || taken[j]) continue;
    opposite[i] = back[j];
    taken[j] = true;
  }
  std::size_t next = 0;
  for (std::size_t i = 0; i < out.size(); ++i) {
    for (; !opposite[i] && next < back.size(); ++next) {
      if (!taken[next]) opposite[i] = back[next];
    }
    circuits.push_back({a, b, out[i], opposite[i]});
  }
  for (; next < back.size(); ++next) {
    if (!taken[next]) circuits.push_back({b, a, back[next], std::nullopt});
  }
}

void link_members(const Area::Lan& lan, const Source& source, Domain& domain,
                  std::vector<Circuit>& circuits) {
  std::vector<std::pair<std::size_t, std::vector<LinkEnd>>> members;
  std::size_t interfaces = 0;
  for (const auto& [router, ends] : lan.ends) {
    if (lan.listed.contains(router)) {
      interfaces += members.emplace_back(router, distinct_ends(ends)).second.size();
    } else {
      domain.omissions.add("LAN member", "that the LAN does not list", ends.front().line,
                           domain.nodes[router].name + " on " + lan.name);
    }
  }
  for (const std::size_t router : lan.listed) {
    if (!lan.ends.contains(router))
      domain.omissions.add("LAN member", "that only the LAN lists", domain.nodes[router].line,
                           domain.nodes[router].name + " on " + lan.name);
  }
  if (domain.circuits.size() + circuits.size() + interfaces * members.size() > limits::kLinks)
    throw InputError(source.at(0),
                     "with its LANs, this is over the limit of " + counted(limits::kLinks, "link"));
  for (auto a = members.begin(); a != members.end(); ++a) {
    for (auto b = a + 1; b != members.end(); ++b)
      pair_ends(a->first, b->first, a->second, b->second, circuits);
  }
}

std::size_t count_directions(const Domain& domain) {
  const auto is_two_way = [](const Circuit& circuit) { return circuit.backward.has_value(); };
  return domain.circuits.size() +
         static_cast<std::size_t>(std::ranges::count_if(domain.circuits, is_two_way));
}

}  // namespace

void Omissions::add(std::string_view noun, std::string_view reason, std::size_t line,
                    const std::string& name) {
  auto kind = std::ranges::find_if(
      kinds_, [&](const Kind& each) { return each.noun == noun && each.reason == reason; });
  if (kind == kinds_.end()) kind = kinds_.insert(kind, {std::string(noun), std::string(reason), line});
  kind->line = std::min(kind->line, line);
  kind->names.insert(name);
}

void Omissions::report(const Source& source, const Warn& warn) const {
  for (const auto& [noun, reason, line, names] : kinds_) {
    std::vector<std::string> shown;
    for (auto name = names.begin(); name != names.end() && shown.size() < kNamesShown; ++name)
      shown.push_back(quote(*name));
    if (shown.size() < names.size()) shown.push_back(counted(names.size() - shown.size(), "other"));
    warn(fmt::format("{}:{}: ignored {} {}: {}", source.name, line, counted(names.size(), noun), reason,
                     listed(shown)));
  }
}

std::vector<Circuit> check_both_ways(const Area& area, const Source& source, Domain& domain) {
  std::vector<Circuit> circuits;
  for (const auto& [pair, ends] : area.neighbours) {
    const auto [from, to] = pair;
    const auto back = area.neighbours.find({to, from});
    if (back == area.neighbours.end() || from == to) {
      domain.omissions.add("neighbour", from == to ? "that a router is to itself" : "that only one end lists",
                           ends.front().line, domain.nodes[from].name + '>' + domain.nodes[to].name);
    } else if (from < to) {
      pair_ends(from, to, distinct_ends(ends), distinct_ends(back->second), circuits);
    }
  }
  for (const auto& [key, lan] : area.lans) link_members(lan, source, domain, circuits);
  if (!circuits.empty()) ++domain.areas;
  return circuits;
}

NetworkFile build_network(const std::vector<Domain>& domains, const Protocol& protocol, const Source& source,
                          const Reading& reading) {
  const Domain& chosen = *std::ranges::max_element(domains, {}, count_directions);
  if (chosen.refusal) throw InputError(*chosen.refusal);
  NetworkBuilder builder(source.name, fmt::format("{} database", protocol.name), reading);
  std::vector<std::string> others;
  for (const Domain& domain : domains) {
    if (&domain != &chosen) others.push_back(quote(domain.name));
  }
  if (!others.empty())
    builder.note(fmt::format("read the {} {}, which has most links, and ignored {}", protocol.domain,
                             quote(chosen.name), listed(others)));
  chosen.omissions.report(source, reading.warn());
  if (chosen.circuits.empty())
    throw InputError(source.end(),
                     fmt::format("this {} database has no link that both its ends list", protocol.name),
                     std::string(protocol.commands));
  if (chosen.areas > 1)
    builder.note(fmt::format("{} {} are read as one flat network, but routers prefer paths within an area",
                             chosen.areas, protocol.areas));

  for (const Node& node : chosen.nodes)
    builder.add_router(node.id, {{"name", node.name}, {"overload", node.overload ? "1" : ""}}, node.line);
  std::size_t number = 0;
  const auto add = [&](std::size_t from, std::size_t to, const LinkEnd& end) {
    // Routers say 0 where they know no bandwidth.
    const auto capacity = end.capacity > 0.0 ? end.capacity : std::nullopt;
    builder.add_link({.source = router_id(from),
                      .target = router_id(to),
                      .properties = {.metric = end.metric, .capacity = capacity},
                      .directed = true,
                      .capacity_has_unit = capacity.has_value(),
                      .circuit = number},
                     end.line);
  };
  for (const Circuit& circuit : chosen.circuits) {
    add(circuit.source, circuit.target, circuit.forward);
    if (circuit.backward) add(circuit.target, circuit.source, *circuit.backward);
    ++number;
  }
  return std::move(builder).finish();
}

}  // namespace coppice::lsdb
