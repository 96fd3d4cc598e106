#include "present/explanations.hpp"

#include <algorithm>
#include <map>
#include <string>

#include "grooming/methods.hpp"
#include "labels/method.hpp"
#include "lighttree/planner.hpp"
#include "multicast/scheme.hpp"

namespace coppice {
namespace {

using Glossary = std::map<std::string, std::string>;

template <class Registry>
Glossary glossary_of(const Registry& registry) {
  Glossary glossary;
  for (const auto& entry : registry) glossary[entry.name] = entry.summary;
  return glossary;
}

/// Each key that names a command's rows, with the names that it may hold.
std::vector<std::pair<std::string, Glossary>> glossaries(std::string_view command) {
  if (command == "multicast") return {{"scheme", glossary_of(multicast_schemes())}};
  if (command == "labels") return {{"method", glossary_of(label_methods())}};
  if (command == "lighttree") {
    const Glossary nodes{
        {"sad",
         "splitter and delivery: a node that splits light any number of ways, and loses most in doing so"},
        {"tac", "tap and continue: a node that never splits, with one tap for all its inputs"},
        {"ns-tac", "tap and continue, with a tap for each input"},
        {"2stc", "a node that taps each input, and continues or splits it two ways"},
        {"2stcg", "the same, where several groups share a wavelength in time slots"}};
    return {{"node", nodes}, {"method", glossary_of(light_methods())}};
  }
  if (command == "groom") {
    const Glossary architectures{{"g", "lightpaths, which traffic boards only at their start"},
                                 {"g+", "lighttours, which traffic may also board midway"}};
    return {{"architecture", architectures}, {"method", glossary_of(groom_methods())}};
  }
  if (command != "signal") return {};
  const Glossary triggers{
      {"traffic", "a member asks for a label when its first packet arrives"},
      {"request", "a member asks for a label when it joins"},
      {"topology", "a member asks when it joins, and keeps the label for as long as its routing entry lasts"},
      {"source", "the source asks before it sends, and holds its packets until all have replied"}};
  return {{"trigger", triggers}};
}

}  // namespace

std::vector<Row> explain_names(std::string_view command, const std::vector<Row>& rows) {
  std::vector<Row> lines;
  for (auto& [key, glossary] : glossaries(command)) {
    for (const Row& row : rows) {
      const std::string text = row[key].to_string();
      // A study's rows have the settings after the name.
      if (const auto found = glossary.extract(text.substr(0, text.find(':'))))
        lines.push_back(Row::record({{"name", found.key()}, {"text", found.mapped()}}));
    }
  }
  return lines;
}

}  // namespace coppice
