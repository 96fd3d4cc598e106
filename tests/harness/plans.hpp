// Plan files written by hand, to be verified, traced and damaged.
#pragma once
#include <string>
#include <vector>

#include "harness/program.hpp"

namespace coppice {

class HandPlan {
 public:
  /// `links` is as for make_network. `fields` is the rest of the file, in JSON with ' for ". Its first line
  /// is line 1.
  HandPlan(std::string kind, std::string links, std::string fields);

  /// With the first `from` in its fields replaced.
  [[nodiscard]] HandPlan with(const std::string& from, const std::string& to) const;
  /// With a router made an edge router.
  [[nodiscard]] HandPlan with_edge(const std::string& name) const;

  [[nodiscard]] HandPlan with_version(int version) const;

  /// Saves it as plan.json, and returns the path.
  [[nodiscard]] std::string file() const;
  /// Figures of `verify`, which must exit with `status`.
  [[nodiscard]] std::string verified(const std::string& keys, int status = 0) const;
  /// The trace of flow "f", as "ROUTER fate; ROUTER fate". `trace` must exit with `status`.
  [[nodiscard]] std::string fates(int status = 0) const;
  /// `verify` must fail the plan, in these words.
  void expect_failure(const std::string& words) const { expect_refusal("verify " + file(), 1, {words}); }
  /// `verify` must refuse the file, in these words and with a line.
  void expect_malformed(const std::string& words) const {
    expect_refusal("verify " + file(), 2, {"plan.json:", words});
  }

 private:
  std::string kind_;
  std::string links_;
  std::string fields_;
  std::vector<std::string> edges_;
  int version_ = 1;
};

}  // namespace coppice
