#include "formats/lsdb/isis/systems.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "support/text.hpp"

namespace coppice::lsdb {
namespace {

constexpr std::size_t kCutLength = 14;
/// No entry is matched against more routers of one name than this.
constexpr std::size_t kMostNamesakes = 256;

std::vector<std::span<const ListedLsp>> runs_of(const Listing& listing) {
  const auto starts_another = [](const ListedLsp& a, const ListedLsp& b) {
    return a.label != b.label || a.system_id != b.system_id ||
           std::tie(b.pseudonode, b.fragment) <= std::tie(a.pseudonode, a.fragment);
  };
  std::vector<std::span<const ListedLsp>> runs;
  for (auto first = listing.lsps.begin(); first != listing.lsps.end();) {
    auto last = std::adjacent_find(first, listing.lsps.end(), starts_another);
    if (last != listing.lsps.end()) ++last;
    runs.emplace_back(first, last);
    first = last;
  }
  return runs;
}

std::string hostname_in(std::span<const ListedLsp> run) {
  const auto named =
      std::ranges::find_if(run, [](const ListedLsp& lsp) { return !lsp.hostname.empty() && !lsp.purged; });
  return named == run.end() ? "" : named->hostname;
}

std::string alias_key(const std::string& word) { return is_system_id(word) ? ascii_lower(word) : word; }

}  // namespace

Systems::Systems(std::span<const Listing* const> listings,
                 const std::map<std::string, std::string>& hostnames, const Source& source, Domain& domain) {
  for (const auto& [id, name] : hostnames) ids_.emplace(name, id);
  std::vector<Run> nameless;
  for (const Listing* listing : listings) {
    std::set<std::size_t> seen;
    for (const Run run : runs_of(*listing)) {
      const ListedLsp& first = run.front();
      const std::string hostname = hostname_in(run);
      if (hostname.empty() && first.system_id.empty() && !is_system_id(first.label)) {
        nameless.push_back(run);
      } else if (!seen.insert(add(run, hostname)).second && listing->has_heading && first.pseudonode == 0 &&
                 first.fragment == 0 && !first.purged && first.system_id.empty()) {
        domain.refuse(InputError(
            source.at(first.line),
            "two routers are named " + quote(hostname) + ", and this output does not tell them apart",
            "rename one, or turn off dynamic hostnames on the router that prints the database"));
      }
    }
  }
  // A pseudonode, a purge or a row of a summary has only its label to go by.
  for (const Run run : nameless) {
    const auto candidates = called(run.front().label);
    if (candidates.empty()) add(run, "");
    if (candidates.size() != 1) continue;
    for (const ListedLsp& lsp : run) owners_[&lsp] = candidates.front();
  }
  for (const auto& [id, name] : hostnames) {
    if (const auto candidates = called(name); candidates.size() == 1) alias(id, candidates.front());
  }
}

std::size_t Systems::add(Run run, const std::string& hostname) {
  const std::string& label = run.front().label;
  const std::string& name = hostname.empty() ? label : hostname;
  std::string id = !run.front().system_id.empty() ? run.front().system_id : is_system_id(label) ? label : "";
  if (const auto listed = ids_.find(name); id.empty() && listed != ids_.end()) id = listed->second;
  const bool has_system_id = !id.empty();
  id = has_system_id ? ascii_lower(id) : name;
  const auto [position, is_new] = positions_.try_emplace(id, systems_.size());
  if (is_new) systems_.push_back({id, name, has_system_id});
  const std::size_t system = position->second;
  if (!hostname.empty()) systems_[system].name = hostname;
  for (const std::string& word : {id, label, name, name.substr(0, kCutLength)}) alias(word, system);
  for (const ListedLsp& lsp : run) owners_[&lsp] = system;
  return system;
}

void Systems::alias(const std::string& word, std::size_t system) {
  std::vector<std::size_t>& known = aliases_[alias_key(word)];
  if (known.size() < kMostNamesakes && std::ranges::count(known, system) == 0) known.push_back(system);
}

std::optional<std::size_t> Systems::owner(const ListedLsp& lsp) const {
  const auto found = owners_.find(&lsp);
  return found == owners_.end() ? std::nullopt : std::optional(found->second);
}

std::span<const std::size_t> Systems::called(const std::string& word) const {
  const auto found = aliases_.find(alias_key(word));
  return found == aliases_.end() ? std::span<const std::size_t>() : found->second;
}

}  // namespace coppice::lsdb
