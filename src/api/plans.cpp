// Plans of any kind, and their figures.
#include <algorithm>
#include <cmath>

#include "api/handles.hpp"
#include "formats/text/output_file.hpp"
#include "present/trace.hpp"
#include "present/verify.hpp"
#include "support/text.hpp"

namespace coppice::api {

Measurement measurement(const Result& result) {
  Measurement measured{{}, result.failures};
  for (const Row& row : result.table.rows) measured.rows.push_back(Access::make<Figures>({row}));
  return measured;
}

std::vector<std::string> Figures::keys() const { return state_->row.keys(); }
std::string Figures::json() const { return to_json(state_->row); }

std::string Figures::text(const std::string& key) const {
  if (std::ranges::count(state_->row.keys(), key) == 0)
    throw Error(fmt::format("no figure named {}; {}", quote(key), suggest(key, keys())));
  return state_->row[key].to_string();
}

double Figures::number(const std::string& key) const {
  const Value& value = state_->row[key];
  if (value.kind() >= Value::Kind::kText) throw Error(quote(key) + " is not a number");
  return text(key).empty() ? NAN : value.real();
}

Measurement Plan::measure() const { return state_->measure ? state_->measure() : verify(*this); }

void Plan::save(const std::string& path) const {
  guarded([&] {
    OutputFile file(path);
    std::visit([&](const auto& plan) { write_plan(plan, [&](std::string_view text) { file.write(text); }); },
               state_->saved.plan);
    file.commit();
  });
}

Plan load_plan(const std::string& path, const std::function<void(const std::string&)>& warn) {
  const Session session{or_silent(warn)};
  const Input<SavedPlan> file{.text = [&] { return read_source(path, session.warn, limits::kPlanBytes); }};
  return guarded([&] { return Access::make<Plan>({open_plan(file, session), session.warn}); });
}

Measurement verify(const Plan& plan, const VerifyOptions& options) {
  VerifyRequest request{{Access::of(plan).saved}, options.saturate};
  if (options.by) request.by = static_cast<coppice::Detail>(*options.by);
  return guarded([&] {
    if (options.payload_mix) request.payload_mix = PayloadMix(*options.payload_mix);
    return measurement(present(verify_plan(request, {Access::of(plan).warn})));
  });
}

Measurement trace_flow(const Plan& plan, const std::string& flow) {
  const Plan::State& given = Access::of(plan);
  return guarded([&] {
    return measurement(present(coppice::trace_flow({{given.saved}, flow}, {given.warn})));
  });
}

}  // namespace coppice::api
