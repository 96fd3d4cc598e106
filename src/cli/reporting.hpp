// --report, which every planning command has.
#pragma once
#include <string_view>

#include "cli/inputs.hpp"
#include "report/views.hpp"

namespace coppice {

Parameter report_flag();

class Report {
 public:
  explicit Report(const Settings& flags);

  [[nodiscard]] bool wanted() const { return file_.wanted(); }
  /// Once for each row of the result, in order.
  template <class... Shown>
  void add(const Shown&... shown) {
    if (wanted()) views_.push_back(map_view(shown...));
  }
  void write(std::string_view command, const Result& result, const Topology& topology);

 private:
  OptionalOutput file_;
  std::vector<Value> views_;
};

}  // namespace coppice
