// From LSPs to routers and links, by the rules of ISO 10589 and RFC 5305. No vendor's layout matters here.
#pragma once
#include "formats/lsdb/isis/listing.hpp"

namespace coppice::lsdb {

/// One for each instance that shows the contents of some LSP.
std::vector<Domain> isis_domains(const IsisCapture& capture, const Source& source);

}  // namespace coppice::lsdb
