// From LSAs to routers and links, by the rules of RFC 2328. No vendor's layout matters here.
#pragma once
#include "formats/lsdb/ospf/lsa.hpp"

namespace coppice::lsdb {

/// One for each process that shows the links of some router LSA.
std::vector<Domain> ospf_domains(const std::vector<Lsa>& lsas, const Source& source);

}  // namespace coppice::lsdb
