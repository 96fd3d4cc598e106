#include "cli/outputs.hpp"

#include <algorithm>

#include "report/page.hpp"
#include "support/text.hpp"

namespace coppice {

Outputs::Outputs(const Settings& flags, const Context& context)
    : model_(flags, "write-model"),
      plan_(flags, "plan"),
      report_(flags, "report"),
      host_(context.host),
      host_may_report_(host_ != nullptr && !flags.given("by")) {
  if (report_.wanted() && flags.given("by"))
    throw InputError("--report and --by cannot be used together",
                     "the page's map already shows each flow and router");
  if (!model_.wanted()) return;
  const std::string& path = flags.text("write-model");
  mps_ = ascii_lower(path).ends_with(".mps");
  if (!mps_ && !ascii_lower(path).ends_with(".lp"))
    throw InputError(Where{path}, "the name does not say which format to write", "end it with .lp or .mps");
}

milp::Observer Outputs::model_keeper() {
  return [this](const milp::Model& model) {
    model_.write([&](const Sink& sink) { (mps_ ? milp::write_mps : milp::write_lp)(model, sink); });
  };
}

void Outputs::add_view(std::function<Value()> make) {
  if (report_.wanted()) make = [view = make()] { return view; };
  views_.push_back(std::move(make));
}

void Outputs::add_measured(std::size_t row, const NetworkSeen& network, const PerLink<double>& loads,
                           const std::optional<ProtectionMeasurement>& protection) {
  views_[row] = [make = std::move(views_[row]), network, loads, protection] {
    Value view = make();
    add_view_loads(view, *network.topology, "load", loads);
    if (protection) add_trials(view, *network.topology, *protection);
    return view;
  };
}

void Outputs::put_first(std::size_t row) {
  const auto move_up = [row](auto& items) {
    if (row >= items.size()) return;
    const auto moved = items.begin() + static_cast<std::ptrdiff_t>(row);
    std::rotate(items.begin(), moved, moved + 1);
  };
  move_up(views_);
  if (host_ != nullptr) move_up(host_->made);
}

Result Outputs::finish(std::string_view command, Result result, const NetworkSeen& network) {
  if (!can_report()) return result;
  const auto write_page = [command, result, network, makers = std::move(views_)](const Sink& sink) {
    std::vector<Value> views;
    for (const auto& make : makers) views.push_back(make());
    write_report(command, result, *network.topology, std::move(views), sink);
  };
  report_.write(write_page);
  if (host_ != nullptr) host_->report = write_page;
  return result;
}

}  // namespace coppice
