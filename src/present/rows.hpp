// Pieces of results that several jobs share.
#pragma once
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "jobs/inputs.hpp"
#include "support/result.hpp"

namespace coppice {

/// The `network` object of a result.
Row network_figures(const NetworkSeen& network);
/// "nsfnet: 149 routers (107 edge), 263 links"
std::string describe_network(const Topology& topology);

/// A plan's parameters as the first fields of its row: those named, and the rest under `parameters`.
Row identify(const Row& parameters, std::string_view key, std::string_view second_key = {});

/// A sentence that counts the blocked demands by reason, or nothing.
std::string describe_blocking(const std::vector<std::string_view>& reasons, const std::string& whose = "");

bool any_nonzero(const std::vector<Row>& rows, std::string_view key);

/// A row for each direction of each link.
Table link_table(const Topology& topology, const PerLink<double>& copies, const PerLink<double>& load,
                 const std::string& counted_as = "copies");
Table link_table(const Topology& topology, const PerLink<std::size_t>& copies, const PerLink<double>& load,
                 const std::string& counted_as = "copies");

/// "1.2%". It is rounded up, so that "within" is true.
std::string describe_gap_to(double bound, double measured);
/// "optimal", "within 1.2%", "time ran out", or nothing, from a row's `bound` and `optimal`.
std::string describe_bound(const Row& row, double measured);
/// Adds the column of notes, if any row has one.
void add_notes_column(Table& table);

/// Where --plan had several plans to choose from: marks the row of the one saved and says its `name`, or
/// fails if there is none.
void show_saved(Result& result, std::optional<std::size_t> row, const std::string& name);

/// Puts one plan's detail in place of the comparison, under the same title.
void show_detail(Result& result, Table detail);

}  // namespace coppice
