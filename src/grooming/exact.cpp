// A compact exact model of grooming. Tours are counted and not named, so none is interchangeable: by path
// and add nodes, by path and wavelength, and by *kind*, which is an end and a set of add nodes. Demands are
// integer flows for each target and rate. Capacity is pooled over the tours of one kind, which first fit can
// always unpack if each rate divides the next.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "grooming/methods.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using milp::Sense;
using milp::Sum;
using milp::Variable;

/// A quotient may fall short of a whole number by this share, so that 0.1 divides 0.3. Those of all rates
/// together must stay within kRateMargin. It may be further over, since that only leaves a little room
/// unused.
constexpr double kMostShort = kRateMargin / 64;
constexpr double kMostOver = 1e-9;
/// A wavelength of more slots than the first has its rates brought closer together. With more than the
/// second, the solver's tolerance would be a whole slot.
constexpr double kFewSlots = 10'000;
constexpr double kMostSlots = 1'000'000;

/// The demands' rates, falling. Throws InputError unless each divides the one before it, and the capacity.
std::vector<double> nested_rates(const GroomPlan& plan) {
  std::set<double, std::greater<>> rates;
  for (const GroomedDemand& each : plan.demands) {
    if (each.reason.empty()) rates.insert(each.demand.rate);
  }
  double larger = plan.rules.capacity;
  for (const double rate : rates) {
    const double over = 1 - std::round(larger / rate) / (larger / rate);
    if (over < -kMostShort || over > kMostOver) {
      throw InputError(fmt::format("exact needs each rate to divide the next and the capacity, but {:.15g} "
                                   "does not divide {:.15g}",
                                   rate, larger),
                       "use --method best, or rates such as 1, 3, 12 and 48");
    }
    larger = rate;
  }
  return {rates.begin(), rates.end()};
}

/// The whole slots that each of the falling `rates` takes, and that the capacity has.
///
/// Room left by larger demands is a multiple of their size. So once a size is more than all smaller demands
/// together, making it larger still changes neither what fits nor which plan carries more.
std::map<double, double> count_slots(const GroomPlan& plan, const std::vector<double>& rates) {
  std::map<double, double> demands{{plan.rules.capacity, 0}};
  for (const GroomedDemand& each : plan.demands) {
    if (each.reason.empty()) ++demands[each.demand.rate];
  }
  const bool far_apart = !rates.empty() && std::round(plan.rules.capacity / rates.back()) > kFewSlots;
  std::map<double, double> slots;
  double smaller = demands.begin()->first;
  double size = 1;
  double total = 0;
  for (const auto& [rate, count] : demands) {
    const double times = std::round(rate / std::exchange(smaller, rate));
    size *= far_apart ? std::min(times, std::floor(total / size) + 1) : times;
    slots[rate] = size;
    total += size * count;
  }
  if (size > kMostSlots) {
    throw InputError(
        fmt::format("exact cannot tell so many rates apart: a wavelength would need over {} slots",
                    with_commas(static_cast<std::int64_t>(kMostSlots))),
        "use --method best, or fewer different rates");
  }
  return slots;
}

class GroomModel {
 public:
  explicit GroomModel(const GroomPlan& plan)
      : plan_(plan),
        topology_(plan.topology()),
        rules_(plan.rules),
        rates_(nested_rates(plan)),
        slots_(count_slots(plan, rates_)) {
    for (std::uint32_t id = 0; id < plan.demands.size(); ++id) {
      const auto& [demand, rides, reason] = plan.demands[id];
      if (!reason.empty()) continue;
      classes_[{demand.target, demand.rate}].demands[demand.source].push_back(id);
      ++demand_count_;
    }
    PerRouter<bool> passed(topology_.router_count());
    Path path;
    for (const RouterId router : topology_.routers()) list_paths(router, path, passed);
  }

  /// With `all`, every demand must be carried. Otherwise those left out cost more than any number of hops.
  void build(bool all) {
    add_tours();
    for (auto& [key, flows] : classes_) add_flows(key.first, key.second, flows, all);
    for (auto& [key, kind] : kinds_) add_boarding(key.first, key.second, kind);
    for (auto& [link, sum] : virtual_links_) model.require(std::move(sum), Sense::kEqual, 0);
  }

  [[nodiscard]] double price_of_leaving(double rate) const {
    return slots_.at(rate) * demand_count_ * static_cast<double>(topology_.router_count());
  }

  /// For all that a layout leaves out.
  [[nodiscard]] double penalty(const Layout& layout) const {
    double sum = 0;
    for (const RouterId router : topology_.routers()) {
      for (const std::uint32_t id : layout.waiting_for(router))
        sum += price_of_leaving(layout.demand(id).rate);
    }
    return sum;
  }

  [[nodiscard]] Layout read(const milp::Solution& solution) const {
    Layout layout(plan_, !rules_.conversion);
    auto seats = pack(solution, layout);
    for (const auto& [key, flows] : classes_) {
      const auto [target, rate] = key;
      std::map<RouterId, std::vector<RouterId>> onward;
      for (const auto& [from, to, variable] : flows.hops)
        onward[from].insert(onward[from].end(), solution.count(variable), to);
      for (const auto& [source, ids] : flows.demands) {
        const std::size_t left = flows.left.contains(source) ? solution.count(flows.left.at(source)) : 0;
        for (const std::uint32_t id : std::span(ids).first(ids.size() - left)) {
          std::vector<Ride> rides;
          for (RouterId at = source; at != target;) {
            const RouterId next = pop(onward[at]);
            rides.push_back({pop(seats[{at, next, rate}]), at});
            at = next;
            rides.erase(std::ranges::find(rides, at, &Ride::from), rides.end());  // A loop is only waste.
          }
          layout.route(id, rides);
        }
      }
    }
    layout.tidy();
    return layout;
  }

  milp::Model model{"exact grooming", "use --method best, or shorten the tours with --max-hops"};

 private:
  using KindKey = std::pair<RouterId, std::vector<RouterId>>;
  using VirtualLink = std::tuple<RouterId, RouterId, double>;  ///< With a rate.
  struct Route {
    Path links;
    std::vector<Variable> on_wavelength{};
    std::vector<std::pair<KindKey, Variable>> of_kind{};
  };
  struct Kind {
    Variable tours{};
    Sum parts;
    std::vector<std::tuple<double, RouterId, Variable>> boarding;  ///< By falling rate.
  };
  /// The demands of one target and rate.
  struct Flows {
    std::map<RouterId, std::vector<std::uint32_t>> demands;
    std::map<RouterId, Variable> left;
    std::vector<std::tuple<RouterId, RouterId, Variable>> hops;
  };

  template <class T>
  static T pop(std::vector<T>& items) {
    const T last = items.back();
    items.pop_back();
    return last;
  }

  [[nodiscard]] std::size_t layers() const { return rules_.conversion ? 1 : rules_.wavelengths; }

  void list_paths(RouterId at, Path& path, PerRouter<bool>& passed) {
    passed[at] = true;
    for (const LinkId link : topology_.ports(at)) {
      if (passed[topology_.head(link)]) continue;
      path.push_back(link);
      if (rules_.allows(path.size(), length_km(topology_, path))) {
        const auto hops = static_cast<double>(path.size());
        // A rough count of coefficients: for each wavelength, and for each set of add nodes.
        size_ += static_cast<double>(layers()) * (hops + 1) +
                 (rules_.lighttours ? std::exp2(hops - 1) * (4 + hops) : 8);
        model.expect_size(size_);
        routes_.push_back({path});
        if (topology_.forwards(topology_.head(link))) list_paths(topology_.head(link), path, passed);
      }
      path.pop_back();
    }
    passed[at] = false;
  }

  void add_tours() {
    const auto wavelengths = static_cast<double>(rules_.wavelengths);
    std::map<std::pair<LinkId, std::size_t>, Sum> on_fibre;
    for (Route& route : routes_) {
      Sum balance;
      for (std::size_t layer = 0; layer < layers(); ++layer) {
        route.on_wavelength.push_back(model.integer("x", rules_.conversion ? wavelengths : 1));
        balance.push_back({route.on_wavelength.back(), -1});
        for (const LinkId link : route.links) on_fibre[{link, layer}].push_back({route.on_wavelength.back()});
      }
      const std::size_t subsets = rules_.lighttours ? std::size_t{1} << (route.links.size() - 1) : 1;
      for (std::size_t subset = 0; subset < subsets; ++subset) {
        KindKey key{topology_.head(route.links.back()), {topology_.tail(route.links.front())}};
        for (std::size_t hop = 1; subset >> (hop - 1) != 0; ++hop) {
          if ((subset >> (hop - 1) & 1) != 0) key.second.push_back(topology_.tail(route.links[hop]));
        }
        std::ranges::sort(key.second);
        route.of_kind.emplace_back(key, model.integer("z", wavelengths));
        balance.push_back({route.of_kind.back().second});
        kinds_[key].parts.push_back(balance.back());
      }
      model.require(balance, Sense::kEqual, 0);
    }
    for (auto& [fibre, sum] : on_fibre)
      model.require(std::move(sum), Sense::kAtMost, rules_.conversion ? wavelengths : 1);

    PerRouter<Sum> receivers(topology_.router_count());
    PerRouter<Sum> transmitters(topology_.router_count());
    for (auto& [key, kind] : kinds_) {
      kind.tours =
          model.integer("n", wavelengths * static_cast<double>(topology_.links_into(key.first).size()));
      kind.parts.push_back({kind.tours, -1});
      model.require(std::move(kind.parts), Sense::kEqual, 0);
      receivers[key.first].push_back({kind.tours});
      for (const RouterId add : key.second) {
        transmitters[add].push_back({kind.tours});
        direct_[{add, key.first}].push_back(kind.tours);
      }
    }
    const auto limit = [&](Sum& sum, std::size_t ports) {
      if (ports != SIZE_MAX && !sum.empty())
        model.require(std::move(sum), Sense::kAtMost, static_cast<double>(ports));
    };
    for (const RouterId router : topology_.routers()) {
      limit(receivers[router], rules_.receivers_at(topology_.router(router)));
      limit(transmitters[router], rules_.transmitters_at(topology_.router(router)));
    }
  }

  void add_flows(RouterId target, double rate, Flows& flows, bool all) {
    PerRouter<Sum> balance(topology_.router_count());
    PerRouter<Sum> indirect(topology_.router_count());
    for (const auto& [ends, tours] : direct_) {
      const auto [from, to] = ends;
      if (from == target || (to != target && (rules_.single_hop || !topology_.forwards(to)))) continue;
      const Variable hop = model.integer("f", demand_count_, 1);
      flows.hops.emplace_back(from, to, hop);
      virtual_links_[{from, to, rate}].push_back({hop});
      balance[from].push_back({hop});
      balance[to].push_back({hop, -1});
      if (to != target) indirect[from].push_back({hop});
    }
    for (const RouterId router : topology_.routers()) {
      const auto own = flows.demands.find(router);
      const double count = own == flows.demands.end() ? 0 : static_cast<double>(own->second.size());
      if (count > 0 && !all) {
        flows.left[router] = model.integer("left", count, price_of_leaving(rate));
        balance[router].push_back({flows.left[router]});
        indirect[router].push_back({flows.left[router]});
      }
      if (router != target && !balance[router].empty()) model.require(balance[router], Sense::kEqual, count);
      if (count == 0) continue;
      // A cut that tightens the relaxation: with no direct tour, all of these demands go by another router.
      if (const auto tours = direct_.find({router, target}); tours != direct_.end()) {
        for (const Variable kind : tours->second) indirect[router].push_back({kind, count});
      }
      model.require(indirect[router], Sense::kAtLeast, count);
    }
  }

  void add_boarding(RouterId end, const std::vector<RouterId>& add_nodes, Kind& kind) {
    if (rates_.empty()) return;
    Sum load{{kind.tours, -slots_.at(rules_.capacity)}};
    for (const double rate : rates_) {
      for (const RouterId add : add_nodes) {
        const Variable boarding = model.integer("y", demand_count_);
        kind.boarding.emplace_back(rate, add, boarding);
        virtual_links_[{add, end, rate}].push_back({boarding, -1});
        load.push_back({boarding, slots_.at(rate)});
      }
    }
    model.require(load, Sense::kAtMost, 0);
  }

  /// Lights the tours, and gives a tour for each demand that takes each virtual link.
  std::map<VirtualLink, std::vector<std::uint32_t>> pack(const milp::Solution& solution,
                                                         Layout& layout) const {
    std::map<KindKey, std::vector<std::pair<std::uint32_t, double>>> loads;
    for (const Route& route : routes_) {
      std::vector<std::size_t> wavelengths;
      for (std::size_t layer = 0; layer < layers(); ++layer)
        wavelengths.insert(wavelengths.end(), solution.count(route.on_wavelength[layer]), layer);
      for (const auto& [key, variable] : route.of_kind) {
        for (std::size_t i = 0; i < solution.count(variable); ++i)
          loads[key].emplace_back(layout.add_tour(route.links, pop(wavelengths)), 0);
      }
    }
    std::map<VirtualLink, std::vector<std::uint32_t>> seats;
    for (auto& [key, tours] : loads) {
      for (const auto& [rate, add, variable] : kinds_.at(key).boarding) {
        std::size_t left = solution.count(variable);
        for (auto& [tour, load] : tours) {
          for (; left > 0 && load + slots_.at(rate) <= slots_.at(rules_.capacity);
               --left, load += slots_.at(rate))
            seats[{add, key.first, rate}].push_back(tour);
        }
      }
    }
    return seats;
  }

  const GroomPlan& plan_;
  const Topology& topology_;
  const GroomRules& rules_;
  std::vector<double> rates_;
  std::map<double, double> slots_;
  double demand_count_ = 0;
  double size_ = 0;
  std::vector<Route> routes_;
  std::map<KindKey, Kind> kinds_;
  std::map<std::pair<RouterId, RouterId>, std::vector<Variable>> direct_;  ///< The kinds that join a pair.
  std::map<std::pair<RouterId, double>, Flows> classes_;
  std::map<VirtualLink, Sum> virtual_links_;
};

}  // namespace

GroomAnswer groom_exactly(const GroomPlan& plan, const Settings& settings, const GroomGoal& goal) {
  GroomModel exact(plan);
  GroomGoal start = goal;
  start.search.progress = part_of(goal.search.progress, 0, 0.1);
  GroomAnswer answer = groom_best(plan, settings, start);
  exact.build(answer.layout.score().unrouted == 0);
  if (goal.on_model) goal.on_model(exact.model);
  const auto hops = static_cast<double>(answer.layout.score().hops);
  if (answer.certificate.bound == hops) return answer;

  const auto penalty = [&] { return exact.penalty(answer.layout); };
  const milp::Solution solution = milp::solve(exact.model, hops + penalty(), goal.search);
  if (solution.found) answer.layout = exact.read(solution);
  answer.certificate.stopped_early = !solution.finished;
  // Below the penalty, the solver has not yet ruled out a plan that carries more.
  if (solution.bound >= penalty())
    answer.certificate.bound = std::max(answer.certificate.bound.value_or(0), solution.bound - penalty());
  return answer;
}

}  // namespace coppice
