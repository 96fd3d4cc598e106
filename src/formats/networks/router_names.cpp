#include "formats/networks/router_names.hpp"

#include <fmt/core.h>

#include "support/text.hpp"

namespace coppice {

RouterNames::RouterNames(const Network& network) : network_(network) {
  for (const auto field : {&Router::name, &Router::id}) {
    for (const RouterId router : IdRange<RouterId>{network.routers.size()}) {
      const std::string& text = network.routers[index(router)].*field;
      exact_.emplace(text, router);
      RouterId& loose = folded_.emplace(fold(text), router).first->second;
      if (loose != router) loose = kNoRouter;
    }
  }
}

RouterId RouterNames::find(std::string_view text) const {
  if (const auto exact = exact_.find(text); exact != exact_.end()) return exact->second;
  auto loose = folded_.find(fold(trim(text)));
  const auto whole = parse_integer(text);  // A column of ids that went through a spreadsheet may read 7.0.
  if (loose == folded_.end() && whole) loose = folded_.find(std::to_string(*whole));
  return loose == folded_.end() ? kNoRouter : loose->second;
}

RouterId RouterNames::require(std::string_view text, const Where& where) const {
  if (const RouterId router = find(text); router != kNoRouter) return router;
  const std::string wanted = fold(trim(text));
  std::vector<std::string> names;
  std::vector<std::string> possible;
  for (const Router& router : network_.routers) {
    names.push_back(router.name);
    const std::string name = fold(router.name);
    const bool matches =
        name == wanted || fold(router.id) == wanted || name == wanted + "#" + fold(router.id);
    if (matches && possible.size() < 6) possible.push_back(quote(router.name));
  }
  if (possible.size() > 1) {
    throw InputError(where, fmt::format("router name {} is ambiguous", quote(text)),
                     "write one of " + listed(possible, "or"));
  }
  const std::string near = closest(text, names);
  throw InputError(where, "no router named " + quote(text),
                   near.empty()
                       ? "none has a name like it; 'coppice network NETWORK --write links.csv' lists them"
                       : "did you mean " + quote(near) + "?");
}

}  // namespace coppice
