#include "demand/random_groups.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "network/components.hpp"
#include "support/buffer.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

constexpr double kMostExponent = 10;

class SizeSampler {
 public:
  SizeSampler(SizeLaw law, std::size_t most) : law_(law) {
    if (law.kind != SizeLaw::Kind::kZipf) return;
    double sum = 0;
    for (std::size_t n = 1; n <= most; ++n) {
      sum += std::pow(static_cast<double>(n), -law.value);
      cumulative_.push_back(sum);
    }
  }

  [[nodiscard]] std::size_t largest(std::size_t n) const {
    if (law_.kind != SizeLaw::Kind::kFixed) return n;
    // The margin keeps 35% of 10 on the half that it is on paper.
    return std::max<std::size_t>(1,
                                 static_cast<std::size_t>(law_.value * static_cast<double>(n) + 0.5 + 1e-9));
  }

  std::size_t draw(std::size_t n, Random& random) const {
    if (n == 1 || law_.kind == SizeLaw::Kind::kFixed) return largest(n);
    if (law_.kind == SizeLaw::Kind::kUniform) return 1 + random.below(n);
    const auto weights = std::span(cumulative_).first(n - 1);
    const double point = random.unit() * cumulative_[n - 1];
    return 1 + static_cast<std::size_t>(std::ranges::upper_bound(weights, point) - weights.begin());
  }

 private:
  SizeLaw law_;
  std::vector<double> cumulative_;
};

struct Population {
  std::vector<std::vector<RouterId>> sites;
  SizeSampler scope;
  SizeSampler density;
  std::size_t size;
};

class Generator {
 public:
  Generator(std::shared_ptr<const Population> population, const GroupRecipe& recipe)
      : population_(std::move(population)), recipe_(recipe) {}

  void operator()(std::size_t position, Group& group) {
    const auto& sites = population_->sites;
    Random random = Random::stream(recipe_.seed, position);
    RouterId* const members = members_.room(population_->size);
    std::uint32_t* const order = order_.room(sites.size());
    std::size_t count = 0;
    do {
      count = 0;
      std::iota(order, order + sites.size(), 0);
      const std::size_t scope = population_->scope.draw(sites.size(), random);
      random.choose(std::span(order, sites.size()), scope);
      for (const std::uint32_t chosen : std::span(order, scope)) {
        const std::vector<RouterId>& site = sites[chosen];
        std::ranges::copy(site, members + count);
        const std::size_t density =
            recipe_.receivers ? *recipe_.receivers + 1 : population_->density.draw(site.size(), random);
        random.choose(std::span(members + count, site.size()), density);
        count += density;
      }
    } while (count < 2);
    std::swap(members[random.below(count)], members[count - 1]);
    group.source = members[count - 1];
    group.receivers.assign(members, members + count - 1);
    const fmt::format_int number(position + 1);
    group.name.resize(1 + number.size(), 'g');
    group.name.front() = 'g';
    std::copy_n(number.data(), number.size(), group.name.begin() + 1);
    group.rate = 1;
    group.vpn.clear();
  }

 private:
  std::shared_ptr<const Population> population_;
  GroupRecipe recipe_;
  Buffer<std::uint32_t> order_;
  Buffer<RouterId> members_;
};

}  // namespace

SizeLaw parse_size_law(std::string_view text, std::string_view flag) {
  const std::string word = ascii_lower(trim(text));
  if (word == "uniform") return {};
  if (word == "zipf") return {SizeLaw::Kind::kZipf, 1};
  if (word.starts_with("zipf:")) {
    const auto exponent = parse_real(word.substr(word.starts_with("zipf:a=") ? 7 : 5));
    if (exponent && *exponent >= 0 && *exponent <= kMostExponent) return {SizeLaw::Kind::kZipf, *exponent};
  }
  const bool percent = word.ends_with('%');
  const double share =
      parse_real(word.substr(0, word.size() - (percent ? 1 : 0))).value_or(0) / (percent ? 100 : 1);
  if (share > 0 && share <= 1) return {SizeLaw::Kind::kFixed, share};
  throw InputError(fmt::format("{} cannot be {}", flag, quote(text)),
                   "give uniform, zipf, zipf:EXPONENT (0 to 10), or a fixed share such as 0.25 or 25%");
}

Groups random_groups(const Topology& topology, const GroupRecipe& recipe, const Warn& warn) {
  std::vector<RouterId> endpoints = demand_endpoints(topology, warn);
  if (recipe.receivers && *recipe.receivers >= endpoints.size()) {
    throw InputError(fmt::format("--group-size {} is too large: a source has only {} to choose from",
                                 *recipe.receivers, counted(endpoints.size() - 1, "receiver")));
  }
  auto population = std::make_shared<const Population>(Population{
      recipe.receivers ? std::vector<std::vector<RouterId>>{endpoints} : group_by_site(topology, endpoints),
      {recipe.scope, endpoints.size()},
      {recipe.density, endpoints.size()},
      endpoints.size()});
  const auto gives_two = [&](const auto& site) { return population->density.largest(site.size()) > 1; };
  if (!recipe.receivers && population->scope.largest(population->sites.size()) == 1 &&
      std::ranges::none_of(population->sites, gives_two)) {
    throw InputError("this scope and density give groups of one member only", "raise --scope or --density");
  }
  return {recipe.count, Generator(std::move(population), recipe), std::move(endpoints)};
}

}  // namespace coppice
