// The files of report/page/, and D3, which the build inlines.
#pragma once

namespace coppice::assets {

extern const char* const kPage;
extern const char* const kStyle;
extern const char* const kChartLibrary;
extern const char* const kScript;

}  // namespace coppice::assets
