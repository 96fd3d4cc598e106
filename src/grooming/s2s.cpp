// Shortest-2-Shortest carries demands in few virtual hops, by making tours that pass several sources of one
// destination: traffic can board a lighttour anywhere, so all of them then arrive in one ride.
//
// It grows a chain backwards from the destination. Dijkstra's algorithm finds the cheapest way to the chain's
// head from any source that still waits, by free fibres, which make or lengthen a tour, and by rides on tours
// that have room. Of equally cheap sources, the one with most traffic wins. Its demands board, the largest
// first, and it becomes the head. The chain ends when no source can be reached with room to spare. Where a
// ride weighs much more than a fibre, chains take new tours while there are any to take, which saves hops and
// spends wavelengths.
//
// Each router has two labels, since what may come before a way depends on whether it starts by a fibre or a
// ride. A label keeps only its cheapest way, with the wavelengths still open along it, so a dearer way that
// would have fitted can be missed.
//
// The source is Solano's thesis, sec. 4.5.2 and Algorithm 7. That has an inverted `until`, chooses demands
// before the room is known, and cuts the fibres of a router with no port left. Here a stuck destination is
// skipped, room is kept for each tour, and ports are checked only where a tour ends or is boarded. The thesis
// also assumes wavelength conversion, whereas a coloured Layout keeps each tour on one wavelength. S2sWeights
// has what best.cpp adds.
#include "grooming/s2s.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <utility>

#include "grooming/prospects.hpp"

namespace coppice {
namespace {

/// Roughly, in steps tried. It makes the budget of best.cpp follow the running time.
constexpr std::size_t kWorkOfBoarding = 4;

}  // namespace

S2s::S2s(Layout& layout, Random& random)
    : layout_(layout),
      topology_(layout.topology()),
      random_(random),
      chain_marks_(topology_.router_count()),
      labels_(2 * topology_.router_count()),
      colours_(labels_.size() * layout.words()),
      open_(layout.words()),
      needs_(topology_.router_count()) {}

void S2s::serve_all(const S2sWeights& weights, const Progress& progress, std::size_t plain_work) {
  const auto demands = static_cast<double>(layout_.score().unrouted);
  PerRouter<double> traffic(topology_.router_count());
  const auto count_traffic = [&](RouterId router) {
    traffic[router] = 0;
    for (const std::uint32_t id : layout_.waiting_for(router)) traffic[router] += layout_.weight(id);
  };
  for (const RouterId router : topology_.routers()) count_traffic(router);
  PerRouter<double> open = traffic;  // 0 where a destination is stuck.
  for (auto most = std::ranges::max_element(open); *most > 0; most = std::ranges::max_element(open)) {
    const RouterId destination = router_id(static_cast<std::size_t>(most - open.begin()));
    *most = 0;
    short_cuts_ = work_ >= plain_work;
    const bool served = serve(destination, weights);
    if (std::exchange(has_freed_, false)) {
      for (const RouterId router : topology_.routers()) count_traffic(router);
    }
    if (!served) {
      if (short_cuts_ && !has_prospect(layout_, destination)) traffic[destination] = 0;
      continue;
    }
    if (progress) progress(1 - static_cast<double>(layout_.score().unrouted) / demands);
    count_traffic(destination);
    open = traffic;
  }
  short_cuts_ = false;
}

bool S2s::serve(RouterId destination, const S2sWeights& weights) {
  weights_ = weights;
  head_ = destination;
  chain_.clear();
  head_is_new_ = false;
  chain_marks_[destination] = ++chain_number_;
  while (const auto source = find_source(destination)) {
    commit(*source, destination);
    if (!layout_.rules().lighttours || (weights.stop_chance > 0 && random_.unit() < weights.stop_chance))
      break;
  }
  return !chain_.empty();
}

std::optional<std::uint32_t> S2s::find_source(RouterId destination) {
  double rate = INFINITY;
  const std::vector<std::uint32_t>& waiting = layout_.waiting_for(destination);
  work_ += waiting.size();
  for (const std::uint32_t id : waiting) {
    const Demand& demand = layout_.demand(id);
    Need& need = needs_[demand.source];
    need = {need.total > 0 ? std::min(need.smallest, demand.rate) : demand.rate,
            need.total + layout_.weight(id)};
    if (chain_marks_[demand.source] != chain_number_) rate = std::min(rate, demand.rate);
  }
  // The cheapest way from a source may be too full for it. The next search then shuns such tours.
  std::optional<std::uint32_t> source;
  while (!source && rate != INFINITY) source = search(std::exchange(rate, INFINITY), rate);
  for (const std::uint32_t id : waiting) needs_[layout_.demand(id).source] = {};
  return source;
}

std::optional<std::uint32_t> S2s::search(double smallest_rate, double& next_rate) {
  smallest_rate_ = smallest_rate;
  ++search_number_;
  heap_.clear();
  put_off_.clear();
  Label origin{.tour = head_is_new_ ? chain_.front().tour : kNoTour};
  for (const Ride& ride : chain_)
    origin.most_load = std::max(origin.most_load, layout_.tours()[ride.tour].load);
  if (!layout_.rules().holds(origin.most_load + smallest_rate)) return std::nullopt;
  offer(label_of(head_, false), origin);

  std::optional<std::uint32_t> best;
  std::size_t taken = 0;
  while (!heap_.empty() && (!best || heap_.front().first <= labels_[*best].cost)) {
    std::ranges::pop_heap(heap_, std::greater<>());
    const std::uint32_t at = heap_.back().second;
    heap_.pop_back();
    if (!std::exchange(labels_[at].settled, true)) settle(at, best, next_rate);
    for (; !best && taken < put_off_.size(); ++taken) {
      if (!heap_.empty() && heap_.front().first < labels_[put_off_[taken]].cost + weights_.tour) break;
      step_by_tours(put_off_[taken]);
    }
  }
  return best;
}

void S2s::settle(std::uint32_t at, std::optional<std::uint32_t>& best, double& next_rate) {
  const RouterId router = router_of(at);
  const Need& need = needs_[router];
  if (need.total > 0 && router != head_ && (!is_free(at) || layout_.has_transmitter(router))) {
    if (!layout_.rules().holds(labels_[at].most_load + need.smallest)) {
      next_rate = std::min(next_rate, need.smallest);
    } else if (!best || need.total > needs_[router_of(*best)].total) {
      best = at;
    }
  }
  if (!best) expand(at);
}

void S2s::expand(std::uint32_t at) {
  const Label label = labels_[at];
  const RouterId router = router_of(at);
  const bool is_head = router == head_;
  // A way may start or end at such a router, but nothing comes before it unless it is the destination.
  if (!topology_.forwards(router) && !(is_head && chain_.empty())) return;
  const bool may_add_hop = !layout_.rules().single_hop || (is_head && chain_.empty());
  if (is_free(at)) {
    step_by_fibres(at, label, colours(at));
    if (may_add_hop && layout_.has_transmitter(router)) put_off_tours(at);
    return;
  }
  const bool lengthens = layout_.rules().lighttours && label.tour != kNoTour &&
                         (is_head || weights_.lengthen_any) &&
                         topology_.tail(layout_.tours()[label.tour].links.front()) == router;
  if (lengthens) {
    const Path& links = layout_.tours()[label.tour].links;
    Label run = label;
    run.run_hops = links.size();
    run.run_km = layout_.rules().max_km ? length_km(topology_, links) : 0;
    layout_.open_to(label.tour, open_);
    step_by_fibres(at, run, open_);
  }
  if (!may_add_hop) return;
  if (layout_.has_receiver(router) && (!lengthens || weights_.lengthen_any)) {
    std::ranges::fill(open_, UINT64_MAX);
    step_by_fibres(at, {.cost = label.cost + weigh(weights_.new_tour), .most_load = label.most_load}, open_);
  }
  put_off_tours(at);
}

/// Most searches end before they are as dear as these steps. Steps by tours keep their order, and lead to
/// other labels than steps by fibres, so ties fall as they would have.
void S2s::put_off_tours(std::uint32_t at) { short_cuts_ ? put_off_.push_back(at) : step_by_tours(at); }

void S2s::step_by_fibres(std::uint32_t at, const Label& run, std::span<const std::uint64_t> open) {
  for (const LinkId link : topology_.links_into(router_of(at))) {
    ++work_;
    const auto free = layout_.free_on(link);
    std::uint64_t any = 0;
    for (std::size_t word = 0; word < open.size(); ++word) any |= open[word] & free[word];
    if (any == 0) continue;
    const RouterId before = topology_.tail(link);
    const std::uint32_t to = label_of(before, true);
    const double km = layout_.rules().max_km ? length_km(topology_, {&link, 1}) : 0;
    const Label label{run.cost + weigh(weights_.fibre),
                      at,
                      link,
                      run.tour,
                      run.most_load,
                      run.run_hops + 1,
                      run.run_km + km};
    if (!improves(to, label.cost) || !layout_.rules().allows(label.run_hops, label.run_km) ||
        is_passed(before, at))
      continue;
    if (run.tour != kNoTour && std::ranges::count(layout_.tours()[run.tour].links, before,
                                                  [&](LinkId own) { return topology_.head(own); }) > 0)
      continue;
    for (std::size_t word = 0; word < open.size(); ++word) colours(to)[word] = open[word] & free[word];
    offer(to, label);
  }
}

void S2s::step_by_tours(std::uint32_t at) {
  const GroomRules& rules = layout_.rules();
  const Label from = labels_[at];
  const Layout::OpenTour* const tours = layout_.tours().data();
  std::size_t work = 0;
  // A lightpath is boarded only at its start, and most starts have been reached already.
  const bool by_starts = short_cuts_ && !rules.lighttours;
  const RouterId* start = layout_.starts_into(router_of(at)).data();
  for (const std::uint32_t tour : layout_.tours_into(router_of(at))) {
    ++work;
    const std::uint32_t first = label_of(*start++, false);
    if (by_starts && !improves(first, from.cost + weights_.tour)) continue;
    const Layout::OpenTour& open = tours[tour];
    if (!rules.holds(open.load + smallest_rate_)) continue;
    work += open.links.size();
    const double cost = from.cost + weigh(weights_.tour);
    const auto board = [&](RouterId before) {
      if (improves(label_of(before, false), cost) && layout_.can_board(tour, before) &&
          !is_passed(before, at))
        offer(label_of(before, false), {cost, at, kNoLink, tour, std::max(from.most_load, open.load)});
    };
    board(open.start);
    for (std::size_t i = 1; rules.lighttours && i < open.links.size(); ++i)
      board(topology_.tail(open.links[i]));
  }
  work_ += work;
}

bool S2s::improves(std::uint32_t at, double cost) const {
  return labels_[at].search != search_number_ || (!labels_[at].settled && cost < labels_[at].cost);
}

void S2s::offer(std::uint32_t at, Label label) {
  label.search = search_number_;
  labels_[at] = label;
  heap_.emplace_back(label.cost, at);
  std::ranges::push_heap(heap_, std::greater<>());
}

/// No router is on a way twice, so the ports and fibres that its steps need never compete.
bool S2s::is_passed(RouterId router, std::uint32_t at) const {
  if (chain_marks_[router] == chain_number_) return true;
  for (; router_of(at) != head_; at = labels_[at].next) {
    if (router_of(at) == router) return true;
  }
  return false;
}

double S2s::weigh(double weight) {
  return weights_.noise == 0 ? weight : weight * random_.between(1 - weights_.noise, 1 + weights_.noise);
}

void S2s::commit(std::uint32_t source, RouterId destination) {
  rides_.clear();
  for (std::uint32_t at = source; router_of(at) != head_;) {
    const RouterId from = router_of(at);
    std::uint32_t tour = labels_[at].tour;
    if (is_free(at)) {
      const auto open = colours(at);
      for (run_.clear(); is_free(at); at = labels_[at].next) {
        run_.push_back(labels_[at].link);
        chain_marks_[router_of(at)] = chain_number_;
      }
      // Another run of this way may have been given a wavelength that moving a tour would take.
      std::ranges::fill(open_, UINT64_MAX);
      if (tour != kNoTour) layout_.open_to(tour, open_);
      for (const LinkId link : run_) {
        for (std::size_t word = 0; word < open.size(); ++word) open_[word] &= layout_.free_on(link)[word];
      }
      const auto word = std::ranges::find_if(open_, [](std::uint64_t bits) { return bits != 0; });
      if (word == open_.end()) {
        layout_.tidy();
        has_freed_ = true;
        return;
      }
      const auto wavelength = static_cast<std::size_t>(64 * (word - open_.begin()) + std::countr_zero(*word));
      if (tour == kNoTour) {
        rides_.push_back({layout_.add_tour(run_, wavelength), from});
        continue;
      }
      layout_.lengthen(tour, run_, wavelength);
    }
    rides_.push_back({tour, from});
    chain_marks_[router_of(at)] = chain_number_;
    if (router_of(at) != head_) at = labels_[at].next;
  }
  const bool lengthened_chain = !chain_.empty() && chain_.front().tour == rides_.back().tour;
  chain_.insert(chain_.begin(), rides_.begin(), rides_.end());
  if (lengthened_chain) chain_.erase(chain_.begin() + static_cast<std::ptrdiff_t>(rides_.size()));
  head_ = router_of(source);
  head_is_new_ = is_free(source);

  boarding_.clear();
  for (const std::uint32_t id : layout_.waiting_for(destination)) {
    if (layout_.demand(id).source == head_) boarding_.push_back(id);
  }
  std::ranges::sort(boarding_, {}, [&](std::uint32_t id) { return std::pair(-layout_.demand(id).rate, id); });
  double most_load = labels_[source].most_load;
  for (const std::uint32_t id : boarding_) {
    if (!layout_.rules().holds(most_load + layout_.demand(id).rate)) continue;
    most_load += layout_.demand(id).rate;
    layout_.route(id, chain_);
    work_ += kWorkOfBoarding;
  }
}

}  // namespace coppice
