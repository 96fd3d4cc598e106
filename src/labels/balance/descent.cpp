#include "labels/balance/descent.hpp"

#include <algorithm>
#include <cmath>

namespace coppice {
namespace {

constexpr double kMovesPerLsp = 12;
constexpr double kFewestMoves = 60'000;
constexpr double kMovesPerLspOfFew = 500;
constexpr double kMostWork = 1e9;
/// Kicks matter most on small networks, where the search before them leaves most of this work undone.
constexpr double kWorkWithKicks = 1.2e8;
constexpr double kLeastWorkOnKicks = 4e7;
constexpr std::size_t kMostKicked = 3;
constexpr std::size_t kKicksInARow = 8;
/// How far above the bound a peak must be for a search, and for kicks, to be worth their time.
constexpr double kWorthSearching = 1e-6;
constexpr double kWorthKicking = 0.005;
constexpr std::size_t kCycles = 4;
constexpr double kBluntest = 10;
constexpr double kSharpest = 1000;
constexpr std::size_t kMovesAtOneSharpness = 32;
/// A link's users are many, so one is drawn from a sample.
constexpr std::size_t kUsersSampled = 48;

class Descent {
 public:
  Descent(const Topology& topology, const std::vector<SegmentList>& home, const Mover& mover, Loads& loads)
      : home_(home),
        mover_(mover),
        loads_(loads),
        lists_(home),
        best_(home),
        versions_(home.size()),
        users_(topology.link_count()) {
    for (std::size_t lsp = 0; lsp < home.size(); ++lsp) {
      load(lsp, home[lsp], 1);
      enlist(lsp, old_);
    }
    least_ = loads_.peak();
  }

  void search(const SearchOptions& options) {
    const auto lsps = static_cast<double>(lists_.size());
    const double usual = std::min({std::max(kMovesPerLsp * lsps, kFewestMoves), kMovesPerLspOfFew * lsps,
                                   kMostWork / static_cast<double>(mover_.work)});
    Random random(options.seed);
    for (std::size_t cycle = 0; cycle < kCycles; ++cycle) {
      options.report(static_cast<double>(cycle) / kCycles);
      run_cycle(options.effort * usual / kCycles, options, random);
    }
    restore_best();
    const double after_kick = std::clamp(3 * lsps, 256.0, 2048.0);
    const auto work = static_cast<double>(mover_.work);
    const double spare = std::max(kLeastWorkOnKicks, kWorkWithKicks - usual * work);
    const double kicks =
        options.effort * std::min(lsps * std::max(2.0, lsps / 12), spare / (after_kick * work));
    for (auto left = static_cast<std::size_t>(kicks); left > 0 && !options.deadline.passed(); --left) {
      if (loads_.is_near_bound(least_, kWorthKicking)) break;
      kick(random);
      run_cycle(after_kick, options, random);
      if (left % kKicksInARow == 0) restore_best();
      if (left % (2 * kKicksInARow) == 0) scatter(random);
    }
    restore_best();
  }

  std::vector<SegmentList> go_home() && {
    for (bool any = true; any;) {
      any = false;
      for (std::size_t lsp = 0; lsp < lists_.size(); ++lsp) {
        if (lists_[lsp] == home_[lsp]) continue;
        load(lsp, lists_[lsp], -1);
        mover_.footprint(lsp, home_[lsp], new_);
        const auto fits = [&](const LinkShare& part) {
          return loads_.has_room(part.link, loads_.rate(lsp) * part.share, least_);
        };
        if (std::ranges::all_of(new_, fits)) {
          lists_[lsp] = home_[lsp];
          any = true;
        }
        load(lsp, lists_[lsp], 1);
      }
    }
    return std::move(lists_);
  }

 private:
  /// It is out of date if the LSP has moved since.
  struct User {
    std::uint32_t lsp;
    std::uint32_t version;
    double load;
  };

  /// Leaves the footprint in `old_`.
  void load(std::size_t lsp, const SegmentList& list, double sign) {
    mover_.footprint(lsp, list, old_);
    for (const auto& [link, share] : old_) loads_.add(link, sign * loads_.rate(lsp) * share);
  }

  void enlist(std::size_t lsp, Footprint footprint) {
    ++versions_[lsp];
    for (const auto& [link, share] : footprint)
      users_[link].push_back({narrow(lsp), versions_[lsp], loads_.rate(lsp) * share});
  }

  std::size_t draw_lsp(Random& random) {
    std::size_t drawn = random.below(lists_.size());
    if (random.below(5) == 0) return drawn;
    std::vector<User>& users = users_[loads_.draw_link(random)];
    double seen = 0;
    for (std::size_t sampled = 0; sampled < std::min(kUsersSampled, users.size());) {
      User& user = users[random.below(users.size())];
      if (user.version != versions_[user.lsp]) {
        user = users.back();
        users.pop_back();
        continue;
      }
      ++sampled;
      seen += user.load;
      if (random.unit() * seen < user.load) drawn = user.lsp;
    }
    return drawn;
  }

  void run_cycle(double moves, const SearchOptions& options, Random& random) {
    const auto steps = 1 + static_cast<std::size_t>(moves / kMovesAtOneSharpness);
    for (std::size_t step = 1; step <= steps && !options.deadline.passed(); ++step) {
      if (loads_.is_near_bound(least_, kWorthSearching)) return;
      const double along = static_cast<double>(step) / static_cast<double>(steps);
      loads_.sharpen(kBluntest * std::pow(kSharpest / kBluntest, along));
      for (std::size_t i = 0; i < kMovesAtOneSharpness; ++i) {
        if (const std::size_t lsp = draw_lsp(random); std::ranges::count(held_, lsp) == 0)
          move(lsp, loads_.rate(lsp), random);
      }
    }
  }

  /// A large LSP may fit elsewhere only once small ones have made room. So a few are moved as if they were
  /// small, and held there while the others settle.
  void kick(Random& random) {
    loads_.sharpen(random.between(kBluntest, kSharpest / 4));
    held_.resize(1 + random.below(kMostKicked));
    for (std::size_t& lsp : held_) {
      lsp = draw_lsp(random);
      move(lsp, loads_.rate(lsp) * std::pow(0.001, random.unit()), random);
    }
  }

  /// A fresh start: each LSP in turn, the large ones mostly first, is placed on links that began empty.
  void scatter(Random& random) {
    std::vector<std::pair<double, std::size_t>> order;
    loads_.sharpen(random.between(1, kBluntest));
    for (std::size_t lsp = 0; lsp < lists_.size(); ++lsp) {
      order.emplace_back(-loads_.rate(lsp) * random.between(1, 3), lsp);
      mover_.footprint(lsp, lists_[lsp], old_);
      loads_.shift(old_, -loads_.rate(lsp));
    }
    std::ranges::sort(order);
    for (const auto& [rank, lsp] : order) {
      loads_.price_for(loads_.rate(lsp));
      lists_[lsp] = home_[lsp];
      mover_.footprint(lsp, lists_[lsp], old_);
      mover_.propose(lsp, loads_.price(old_, INFINITY), random, lists_[lsp]);
      mover_.footprint(lsp, lists_[lsp], new_);
      loads_.shift(new_, loads_.rate(lsp));
      enlist(lsp, new_);
      changed_.push_back(lsp);
    }
  }

  void restore_best() {
    for (const std::size_t lsp : changed_) {
      if (lists_[lsp] == best_[lsp]) continue;
      load(lsp, lists_[lsp], -1);
      load(lsp, lists_[lsp] = best_[lsp], 1);
      enlist(lsp, old_);
    }
    changed_.clear();
  }

  void move(std::size_t lsp, double priced_rate, Random& random) {
    const double rate = loads_.rate(lsp);
    mover_.footprint(lsp, lists_[lsp], old_);
    loads_.shift(old_, -rate);
    loads_.price_for(priced_rate);
    const double price = loads_.price(old_, INFINITY);
    proposed_ = lists_[lsp];
    mover_.propose(lsp, price, random, proposed_);
    bool better = proposed_ != lists_[lsp];
    if (better) {
      mover_.footprint(lsp, proposed_, new_);
      better = loads_.price(new_, price) < price;
    }
    loads_.shift(better ? new_ : old_, rate);
    if (!better) return;
    lists_[lsp] = proposed_;
    enlist(lsp, new_);
    changed_.push_back(lsp);
    const double peak = loads_.peak();
    if (peak >= least_ * (1 - 1e-12)) return;
    least_ = peak;
    for (const std::size_t each : changed_) best_[each] = lists_[each];
    changed_.clear();
  }

  const std::vector<SegmentList>& home_;
  const Mover& mover_;
  Loads& loads_;
  std::vector<SegmentList> lists_;
  std::vector<SegmentList> best_;
  double least_ = 0;                  ///< The peak of `best_`.
  std::vector<std::size_t> changed_;  ///< Since then.
  std::vector<std::uint32_t> versions_;
  PerLink<std::vector<User>> users_;
  std::vector<std::size_t> held_;
  SegmentList proposed_;
  std::vector<LinkShare> old_;
  std::vector<LinkShare> new_;
};

}  // namespace

std::vector<SegmentList> descend(const Topology& topology, const std::vector<SegmentList>& home,
                                 const Mover& mover, const SearchOptions& search, Loads& loads) {
  Descent descent(topology, home, mover, loads);
  descent.search(search);
  return std::move(descent).go_home();
}

}  // namespace coppice
