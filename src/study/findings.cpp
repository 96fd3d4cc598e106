#include "study/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

using Keys = std::vector<std::string>;
using Series = std::vector<const Row*>;

std::string shown_mean(double value) {
  return value >= 1000 && value < limits::kQuantity ? with_commas(std::llround(value))
                                                    : fmt::format("{:.4g}", value);
}

std::string all_of_them(std::size_t count) { return count == 2 ? "both" : fmt::format("all {}", count); }

bool names_rows(const std::string& key) { return std::ranges::count(kRowNames, key) > 0; }

std::string describe_point(const Row& row, const Keys& keys) {
  std::vector<std::string> parts;
  for (const std::string& key : keys) {
    if (!row[key].is_null()) parts.push_back((names_rows(key) ? "" : key + ' ') + row[key].to_string());
  }
  return join(parts, ", ");
}

class Findings {
 public:
  explicit Findings(const StudyResults& results) : figure_(results.figure), margin_(figure_ + "_ci95") {
    for (const Row& row : results.rows) {
      if (row[figure_].is_number()) rows_.push_back(&row);
    }
    for (const std::string& key : results.keys) {
      if (std::ranges::any_of(rows_, [&](const Row* row) { return (*row)[key] != (*rows_.front())[key]; }))
        varied_.push_back(key);
    }
  }

  std::vector<std::string> tell() && {
    if (rows_.empty()) return {};
    Keys names;
    std::ranges::copy_if(varied_, std::back_inserter(names), names_rows);
    if (!names.empty()) compare(names);
    for (const std::string& key : varied_) {
      const auto is_number = [&](const Row* row) { return (*row)[key].is_null() || (*row)[key].is_number(); };
      if (!names_rows(key)) std::ranges::all_of(rows_, is_number) ? follow(key) : compare({key});
    }
    tell_range();
    caution("fits", 1, "a plan broke a limit");
    caution("overloaded_links", 0, "a link was overloaded");
    caution("blocked", 0, "something was blocked");
    caution("missed", 0, "a receiver was missed");
    caution("storms", 0, "a storm was cut off");
    return std::move(sentences_);
  }

 private:
  [[nodiscard]] double mean(const Row* row) const { return (*row)[figure_].real(); }
  [[nodiscard]] bool is_below(const Row* a, const Row* b) const {
    const double rounding = 1e-9 * std::abs(mean(b));
    return mean(a) + (*a)[margin_].real() + rounding < mean(b) - (*b)[margin_].real();
  }
  [[nodiscard]] Keys other_than(const Keys& keys) const {
    Keys others = varied_;
    std::erase_if(others, [&](const std::string& key) { return std::ranges::count(keys, key) > 0; });
    return others;
  }

  /// The rows that differ only in `keys`, where there are several.
  [[nodiscard]] std::vector<Series> series_over(const Keys& keys) const {
    const Keys others = other_than(keys);
    std::map<std::string, Series> alike;
    for (const Row* row : rows_) {
      if (!describe_point(*row, keys).empty()) alike[describe_point(*row, others)].push_back(row);
    }
    std::vector<Series> all;
    for (auto& [setting, series] : alike) {
      if (series.size() > 1) all.push_back(std::move(series));
    }
    return all;
  }

  /// A scheme's own parameters are part of what it is, so that it stands at its best, and at its worst.
  void compare(const Keys& keys) {
    Keys with_parameters = keys;
    std::ranges::copy_if(varied_, std::back_inserter(with_parameters), [&](const std::string& key) {
      return std::ranges::any_of(keys, [&](const std::string& name) { return key.starts_with(name + '.'); });
    });
    const std::vector<Series> settings = series_over(with_parameters);
    std::vector<std::string> clauses;
    for (const bool lowest : {true, false}) {
      std::map<std::string, std::size_t> leads;
      for (const Series& series : settings) {
        const auto [least, most] = std::ranges::minmax(series, {}, [&](const Row* row) { return mean(row); });
        const Row* first = lowest ? least : most;
        const std::string name = describe_point(*first, keys);
        const auto trails = [&](const Row* row) {
          return describe_point(*row, keys) == name || (lowest ? is_below(first, row) : is_below(row, first));
        };
        if (is_below(least, most) && std::ranges::all_of(series, trails)) ++leads[name];
      }
      if (leads.empty()) continue;
      const auto& [name, count] =
          *std::ranges::max_element(leads, {}, [](const auto& lead) { return lead.second; });
      const std::string where = settings.size() == 1 ? ""
                                : count == settings.size()
                                    ? " in " + all_of_them(count) + " settings"
                                    : fmt::format(" in {} of {} settings", count, settings.size());
      clauses.push_back(fmt::format("{} with {}{}", lowest ? "lowest" : "highest", name, where));
    }
    if (settings.empty()) return;
    sentences_.push_back(
        clauses.empty()
            ? fmt::format("The choice of {} gives no clear lowest or highest {}.", listed(keys), figure_)
            : fmt::format("Mean {} is {}.", figure_, join(clauses, ", and ")));
  }

  void follow(const std::string& key) {
    const auto place = [&](const Row* row) { return (*row)[key].real(); };
    std::vector<Series> all = series_over({key});
    if (all.empty()) return;
    std::size_t rising = 0;
    std::size_t falling = 0;
    std::size_t turning = 0;
    double first = 0;
    double last = 0;
    for (Series& series : all) {
      std::ranges::sort(series, {}, place);
      const auto is_beyond_ends = [&](const Row* row) {
        return (is_below(row, series.front()) && is_below(row, series.back())) ||
               (is_below(series.front(), row) && is_below(series.back(), row));
      };
      if (std::ranges::any_of(series, is_beyond_ends)) {
        ++turning;
      } else {
        rising += is_below(series.front(), series.back()) ? 1U : 0U;
        falling += is_below(series.back(), series.front()) ? 1U : 0U;
      }
      first += mean(series.front()) / static_cast<double>(all.size());
      last += mean(series.back()) / static_cast<double>(all.size());
    }
    std::vector<std::string> clauses;
    for (const auto& [count, verb] :
         {std::pair(rising, "rises"),
          {falling, "falls"},
          {turning, "has a peak or a dip"},
          {all.size() - rising - falling - turning, "is level within its intervals"}}) {
      if (count == 0) continue;
      clauses.push_back(all.size() == 1       ? verb
                        : count == all.size() ? fmt::format("{} in {} series", verb, all_of_them(count))
                        : clauses.empty()     ? fmt::format("{} in {} of {} series", verb, count, all.size())
                                              : fmt::format("{} in {}", verb, count));
    }
    sentences_.push_back(fmt::format("As {} grows, {} {}: {}from {} at the first value to {} at the last.",
                                     key, figure_, listed(clauses), all.size() > 1 ? "on average, " : "",
                                     shown_mean(first), shown_mean(last)));
  }

  void tell_range() {
    const auto [least, most] = std::ranges::minmax(rows_, {}, [&](const Row* row) { return mean(row); });
    const std::string from = shown_mean(mean(least));
    const std::string to = shown_mean(mean(most));
    if (from == to) {
      sentences_ = {fmt::format("Mean {} is {}.", figure_, from)};
      return;
    }
    sentences_.push_back(fmt::format("It ranges from {} ({}) to {} ({}).", from,
                                     describe_point(*least, varied_), to, describe_point(*most, varied_)));
    if (sentences_.size() == 1) sentences_.front().replace(0, 2, "Mean " + figure_);
  }

  /// A plan may owe a good figure to what it fails to do. `sound` is the mean of `key` where no run did so.
  void caution(const std::string& key, double sound, std::string_view fault) {
    Series faulty = rows_;
    std::erase_if(faulty,
                  [&](const Row* row) { return !(*row)[key].is_number() || (*row)[key].real() == sound; });
    if (faulty.empty() || key == figure_) return;
    const std::string where = rows_.size() == 1 ? "some run"
                              : faulty.size() == rows_.size()
                                  ? all_of_them(rows_.size()) + " rows"
                                  : fmt::format("{} of {} rows, as at {},", faulty.size(), rows_.size(),
                                                describe_point(*faulty.front(), varied_));
    sentences_.push_back(fmt::format("In {} {}: see the column {}.", where, fault, key));
  }

  std::string figure_;
  std::string margin_;
  Series rows_;
  Keys varied_;
  std::vector<std::string> sentences_;
};

}  // namespace

std::vector<std::string> findings(const StudyResults& results) { return Findings(results).tell(); }

}  // namespace coppice
