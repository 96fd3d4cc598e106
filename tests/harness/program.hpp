// Running coppice as a user would, in the test's own process.
#pragma once
#include <gtest/gtest.h>

#include <string>
#include <string_view>
#include <vector>

#include "support/value.hpp"

namespace coppice {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

/// The command line is split at spaces.
Outcome run(const std::string& command_line);
/// The parsed output with --format json. The test fails unless the exit status is `status`.
Value run_json(const std::string& command_line, int status = 0);
std::vector<Row> run_rows(const std::string& command_line, int status = 0);
Row run_row(const std::string& command_line, int status = 0);
/// The command must exit with `status`, and standard error must hold each of `words`.
void expect_refusal(const std::string& command_line, int status, const std::vector<std::string>& words);

Value parse(const std::string& json);
/// The named figures, joined by spaces.
std::string figures(const Row& row, const std::string& keys);
bool contains(std::string_view text, std::string_view part);
/// The text must hold `from`.
std::string replaced(std::string text, const std::string& from, const std::string& to);

/// A path in a folder that lasts as long as the test program.
std::string scratch_path(const std::string& name);
std::string scratch_file(const std::string& name, const std::string& content);
std::string read_file(const std::string& path);
std::vector<std::string> files_in(const std::string& folder);

/// A path under COPPICE_TEST_DATA, which defaults to ../shared.
std::string shared(const std::string& relative);
/// Fails the test if the data is absent and COPPICE_NO_SKIPS is set.
bool have_shared_data();

void PrintTo(const Value& value, std::ostream* out);

}  // namespace coppice

#define NEEDS_SHARED_DATA() \
  if (!have_shared_data())  \
  GTEST_SKIP() << "no test data: set COPPICE_TEST_DATA to the folder with cases/ and data/"
