// A report: one page that needs no other file and no network. The data goes in as JSON, and the page's script
// only ever shows it as text.
#pragma once
#include <string_view>

#include "formats/text/json_writer.hpp"
#include "network/topology.hpp"
#include "support/result.hpp"

namespace coppice {

/// `views` has a map_view for each row of the result, in order.
void write_report(std::string_view command, const Result& result, const Topology& topology,
                  std::vector<Value> views, const Sink& sink);

/// The page of a study. `study` names its command, and says which of the rows' keys were swept and which are
/// figures.
void write_study_report(const Result& result, const Row& study, const Sink& sink);

}  // namespace coppice
