#include "demand/lsp.hpp"

#include <cassert>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace coppice {

void Lsps::add(std::string name, double rate) {
  if (!name.empty()) {
    names_.resize(size());
    names_.push_back(std::move(name));
  }
  rates_.push_back(rate);
  first_route_.push_back(first_route_.back());
}

void Lsps::add_route(std::span<const LinkId> links) {
  assert(!links.empty());
  if (links_.size() + links.size() > limits::kLspHops) {
    throw InputError("the LSPs have over the limit of " + counted(limits::kLspHops, "hop") + " in all",
                     "plan fewer, with --endpoints or --random-lsps");
  }
  links_.append(links);
  first_link_.push_back(narrow(links_.size()));
  ++first_route_.back();
}

void Lsps::add_copy(const Lsps& others, std::size_t lsp) {
  add(lsp < others.names_.size() ? others.names_[lsp] : "", others.rate(lsp));
  for (std::size_t number = 0; number < others.route_count(lsp); ++number)
    add_route(others.route(lsp, number));
}

std::string Lsps::name(const Topology& topology, std::size_t lsp) const {
  if (lsp < names_.size() && !names_[lsp].empty()) return names_[lsp];
  return topology.name(topology.tail(route(lsp).front())) + '>' +
         topology.name(topology.head(route(lsp).back()));
}

}  // namespace coppice
