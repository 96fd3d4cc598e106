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
  first_route_.push_back(narrow(routes_.size()));
}

void Lsps::add_route(std::span<const LinkId> links) { add_route(keep(links), links.size()); }

std::uint32_t Lsps::keep(std::span<const LinkId> links) {
  links_.append(links);
  return narrow(links_.size() - links.size());
}

void Lsps::add_route(std::uint32_t place, std::size_t length) {
  assert(length > 0 && place + length <= links_.size());
  if (hops_ + length > limits::kLspHops) {
    throw InputError("the LSPs have over the limit of " + counted(limits::kLspHops, "hop") + " in all",
                     "plan fewer, with --endpoints or --random-lsps");
  }
  hops_ += length;
  routes_.push_back({place, narrow(length)});
  ++first_route_[size()];
}

void Lsps::add_copy(const Lsps& others, std::size_t lsp) {
  add(lsp < others.names_.size() ? others.names_[lsp] : "", others.rate(lsp));
  for (std::size_t number = 0; number < others.route_count(lsp); ++number)
    add_route(others.route(lsp, number));
}

std::string Lsps::name(const Topology& topology, std::size_t lsp) const {
  std::string name;
  write_name(topology, lsp, name);
  return name;
}

void Lsps::write_name(const Topology& topology, std::size_t lsp, std::string& name) const {
  if (lsp < names_.size() && !names_[lsp].empty()) {
    name = names_[lsp];
    return;
  }
  name = topology.name(topology.tail(route(lsp).front()));
  name += '>';
  name += topology.name(topology.head(route(lsp).back()));
}

}  // namespace coppice
