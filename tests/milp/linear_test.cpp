#include "milp/linear.hpp"

#include <gtest/gtest.h>

#include <vector>

namespace coppice::milp {
namespace {

using Entries = std::vector<LinearProgram::Entry>;

TEST(LinearProgram, GivesDualsAndGoesOnWhenAColumnIsAdded) {
  // 10 units must be sent: at 5 each, or at 2 each over a link that takes 4.
  LinearProgram program;
  const std::size_t demand = program.add_row(10, 10);
  const std::size_t link = program.add_row(-LinearProgram::kNoLimit, 4);
  EXPECT_EQ(program.add_column(5, Entries{{demand, 1}}), 0U);
  ASSERT_TRUE(program.solve(Deadline()));
  EXPECT_NEAR(program.objective(), 50, 1e-9);
  const std::size_t cheap = program.add_column(2, Entries{{demand, 1}, {link, 1}});
  ASSERT_TRUE(program.solve(Deadline()));
  EXPECT_NEAR(program.objective(), 38, 1e-9);
  EXPECT_NEAR(program.value(cheap), 4, 1e-9);
  EXPECT_NEAR(program.dual(demand), 5, 1e-9);
  EXPECT_NEAR(program.dual(link), -3, 1e-9);
}

TEST(LinearProgram, SaysWhenThereIsNoSolution) {
  LinearProgram program;
  const Entries entries{{program.add_row(2, 2), 1}, {program.add_row(0, 1), 1}};
  program.add_column(1, entries);
  EXPECT_FALSE(program.solve(Deadline()));
}

}  // namespace
}  // namespace coppice::milp
