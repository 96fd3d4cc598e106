#include "cli/reporting.hpp"

#include "report/page.hpp"

namespace coppice {

Parameter report_flag() {
  return Parameter::text("report", "FILE.html", "also write a page with a chart, the table and a map");
}

Report::Report(const Settings& flags) : file_(flags, "report") {
  if (wanted() && flags.given("by"))
    throw InputError("--report and --by cannot be used together",
                     "the page's map already shows each flow and router");
}

void Report::write(std::string_view command, const Result& result, const Topology& topology) {
  file_.write([&](const Sink& sink) { write_report(command, result, topology, std::move(views_), sink); });
}

}  // namespace coppice
