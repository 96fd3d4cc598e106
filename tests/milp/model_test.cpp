#include "milp/model.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "support/random.hpp"

namespace coppice::milp {
namespace {

void expect_knapsacks_solved(Solver solver) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    Model model("knapsack", "");
    Sum load;
    std::vector<double> worths;
    double limit = seed % 2 == 0 ? 0 : -1;  // The first items just fit, or just do not.
    for (int item = 0; item < 8; ++item) {
      worths.push_back(static_cast<double>(1 + random.below(9)));
      load.push_back({model.binary("take", -worths.back()), std::ceil(std::pow(10, random.between(0, 12)))});
      if (item < 4) limit += load.back().coefficient;
    }
    model.require_within(load, limit);

    double best = 0;
    for (unsigned taken = 0; taken < 1U << load.size(); ++taken) {
      double size = 0;
      double worth = 0;
      for (std::size_t item = 0; item < load.size(); ++item) {
        size += (taken >> item & 1) * load[item].coefficient;
        worth += (taken >> item & 1) * worths[item];
      }
      if (size <= limit) best = std::max(best, worth);
    }
    // With no start, with one that can be beaten, and with one that cannot.
    const std::array<std::optional<double>, 3> starts{std::nullopt, 1 - best, -best};
    const Solution solution = solve(model, starts.at(seed % 3), {.solver = solver});
    EXPECT_EQ(solution.found, seed % 3 < 2) << seed;
    EXPECT_TRUE(solution.finished) << seed;
    EXPECT_EQ(solution.bound, -best) << seed;
  }
}

TEST(RequireWithin, HoldsToTheLastUnitAsBruteForceDoes) { expect_knapsacks_solved(Solver::kCbc); }

// highs.sh installs HiGHS, and then runs this.
TEST(RequireWithin, DISABLED_HoldsInHighsToo) { expect_knapsacks_solved(Solver::kHighs); }

TEST(Deadline, GivesTimeBackToEveryCopy) {
  const Deadline first(0);
  const SearchOptions search{.deadline = first};
  EXPECT_TRUE(first.passed());
  search.deadline.postpone(1e6);
  EXPECT_FALSE(first.passed());
}

TEST(Certificate, DoesNotCallAPlanOptimalBecauseItsUnitIsLarge) {
  EXPECT_FALSE(Certificate{3e-10}.figures(4e-10)["optimal"].truth());
  EXPECT_TRUE(Certificate{0.3}.figures(0.1 + 0.2)["optimal"].truth());
}

}  // namespace
}  // namespace coppice::milp
