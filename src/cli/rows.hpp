// Pieces of results that several commands share.
#pragma once
#include <string_view>
#include <vector>

#include "network/topology.hpp"
#include "support/parameters.hpp"
#include "support/result.hpp"

namespace coppice {

Parameter by_flag();
Parameter plan_flag();

/// A plan's parameters as the first fields of its row: those named, and the rest under `parameters`.
Row identify(const Row& parameters, std::string_view key, std::string_view second_key = {});

/// A sentence that counts the blocked demands by reason, or nothing.
std::string describe_blocking(const std::vector<std::string_view>& reasons);

bool any_nonzero(const std::vector<Row>& rows, std::string_view key);

/// A row for each direction of each link.
Table link_table(const Topology& topology, const PerLink<std::size_t>& copies, const PerLink<double>& load,
                 const std::string& counted_as = "copies");

}  // namespace coppice
