// coppice._core: the commands' tables, and a way to run one on objects. The package around it, in coppice/,
// makes the functions that users call. Texts cross as bytes, since a path or a name need not be UTF-8.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>

#include "cli/command.hpp"
#include "cli/help.hpp"
#include "cli/host.hpp"
#include "cli/process.hpp"
#include "formats/networks/network_writer.hpp"
#include "formats/results/result_writer.hpp"
#include "formats/text/output_file.hpp"
#include "jobs/saved_plan.hpp"
#include "python/own_schemes.hpp"
#include "python/task.hpp"
#include "support/text.hpp"

namespace coppice::python {
namespace {

namespace py = pybind11;

using Flags = std::vector<std::pair<std::string, std::string>>;
using Work = std::function<void(const Session&)>;

Row describe(const Parameter& flag) {
  constexpr std::array kTypes{"flag", "integer", "real", "choice", "text"};
  constexpr std::array kUses{"setting", "input", "output", "view"};
  return Row::record({{"name", flag.name},
                      {"help", flag.help},
                      {"placeholder", flag.placeholder},
                      {"type", kTypes.at(static_cast<std::size_t>(flag.type))},
                      {"use", kUses.at(static_cast<std::size_t>(flag.use))},
                      {"choices", Value::list({flag.choices.begin(), flag.choices.end()})},
                      {"default", flag.fallback},
                      {"values_each", flag.repeated_values},
                      {"positional", flag.is_positional}});
}

std::string describe_commands() {
  Value all = Value::list();
  for (const Command& command : commands()) {
    Value flags = Value::list();
    for (const Parameter& flag : command.flags()) flags.push(describe(flag));
    all.push(Row::record({{"name", command.name},
                          {"summary", command.summary},
                          {"more_help", command.more_help ? lay_out_help(command.more_help(), 0) : ""},
                          {"flags", flags}}));
  }
  return to_json(all);
}

/// With its cells as a page shows them.
Row shown(const Table& table, std::size_t most_rows) {
  Value columns = Value::list();
  for (const Column& column : table.columns)
    columns.push(
        Row::record({{"heading", column.heading}, {"numeric", column.style != Column::Style::kText}}));
  Value rows = Value::list();
  for (std::size_t r = 0; r < std::min(table.rows.size(), most_rows); ++r) {
    Value cells = Value::list();
    for (const Column& column : table.columns)
      cells.push(format_lone_cell(table.shown(r, column.key), column));
    rows.push(std::move(cells));
  }
  return Row::record(
      {{"title", table.title}, {"columns", columns}, {"rows", rows}, {"row_count", table.rows.size()}});
}

template <class Write>
std::string collected(const Write& write) {
  std::string text;
  write([&](std::string_view piece) { text += piece; });
  return text;
}

/// Does nothing more once the task is cancelled, which leaves no file.
Work saving(std::string path, std::function<void(const Sink&)> content) {
  return [path = std::move(path), content = std::move(content)](const Session& session) {
    OutputFile file(path);
    const Progress check = session.progress("saving");
    content([&](std::string_view text) {
      check(0);
      file.write(text);
    });
    file.commit();
  };
}

/// One run of a command. Python fills in the inputs, starts it, and reads the rest once its task has ended.
struct Call {
  Host host;
  Result result;
  std::shared_ptr<Desk> desk = std::make_shared<Desk>();
};

std::shared_ptr<Task> start_call(const std::shared_ptr<Call>& call, const std::string& name,
                                 const Flags& flags) {
  return Task::start([=](const Session& session) {
    const Command& command = commands()[require_name(name, names_in(commands()), "command")];
    Settings settings(command.flags());
    for (const auto& [flag, value] : flags) settings.set(flag, value);
    call->host.add_schemes = [desk = call->desk](MulticastRequest& request) { desk->add_to(request); };
    with_threads(settings.optional_count("threads").value_or(0), [&] {
      call->result = command.run(settings, {session, {}, &call->host});
    });
    call->desk->close();
    call->host.files.clear();
    call->host.networks.clear();
    call->host.plans.clear();
  });
}

std::shared_ptr<Task> start_loading(const std::shared_ptr<std::optional<SavedPlan>>& into,
                                    const std::string& path) {
  return Task::start([=](const Session& session) {
    *into = open_plan({.text = [&] { return read_source(path, session.warn, limits::kPlanBytes); }}, session);
  });
}

std::string describe_result(const Result& result, std::size_t most_rows) {
  Value tables = Value::list({shown(result.table, most_rows)});
  for (const Table& table : result.details) tables.push(shown(table, most_rows));
  return to_json(
      Row::record({{"tables", tables},
                   {"conclusion", Value::list({result.conclusion.begin(), result.conclusion.end()})},
                   {"assumptions", Value::list({result.assumptions.begin(), result.assumptions.end()})},
                   {"failures", Value::list({result.failures.begin(), result.failures.end()})}}));
}

/// A plan that Python holds. It is empty until it has been loaded.
struct HeldPlan {
  std::shared_ptr<std::optional<SavedPlan>> saved = std::make_shared<std::optional<SavedPlan>>();
};

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    const py::object type = py::module_::import("coppice._errors").attr("InputError");
    PyErr_SetObject(type.ptr(), type(printable(error.what()), printable(error.hint())).ptr());
  }
}

void bind_tasks(py::module_& module) {
  using Unlocked = py::call_guard<py::gil_scoped_release>;
  py::class_<Task, std::shared_ptr<Task>>(module, "Task")
      .def("wait", &Task::wait, Unlocked())
      .def("cancel", &Task::cancel)
      .def("progress",
           [](Task& task) {
             const auto [stage, done] = task.progress();
             return std::pair(printable(stage), done);
           })
      .def("take_warnings", [](Task& task) {
        std::vector<std::string> texts = task.take_warnings();
        for (std::string& text : texts) text = printable(text);
        return texts;
      });
  module.def("wait_for_all", &Task::wait_for_all, Unlocked());
}

std::string node_link(const NetworkFile& file) {
  return collected(
      [&](const Sink& sink) { network_writer_for(".json")(file, sink, [](const std::string&) {}); });
}

void bind_own_schemes(py::module_& module) {
  py::class_<Question, std::shared_ptr<Question>>(module, "Question")
      .def("scheme", [](const Question& question) { return question.scheme; })
      .def("routers",
           [](const Question& question) {
             const Topology& topology = question.routes->topology();
             py::list routers;
             for (const RouterId router : topology.routers())
               routers.append(py::make_tuple(topology.name(router), topology.is_edge(router),
                                             topology.forwards(router)));
             return routers;
           })
      .def("groups",
           [](const Question& question) {
             py::list groups;
             for (const Group& group : question.groups) {
               py::list receivers;
               for (const RouterId receiver : group.receivers) receivers.append(index(receiver));
               groups.append(
                   py::make_tuple(group.name, index(group.source), receivers, group.rate, group.vpn));
             }
             return groups;
           })
      .def("neighbours", &Question::neighbours)
      .def("shortest_path", &Question::shortest_path)
      .def("node_link", [](const Question& question) {
        return node_link({question.network(), {}, {}, {}, {}});
      });
  py::class_<Desk, std::shared_ptr<Desk>>(module, "Desk")
      .def("add_scheme", &Desk::add_scheme)
      .def("next", &Desk::next, py::call_guard<py::gil_scoped_release>())
      .def("answer", &Desk::answer)
      .def("close", &Desk::close);
}

void bind_objects(py::module_& module) {
  py::class_<NetworkFile>(module, "Network").def("node_link", node_link);
  py::class_<HeldPlan>(module, "Plan")
      .def(py::init())
      .def("load",
           [](const HeldPlan& plan, const std::string& path) { return start_loading(plan.saved, path); })
      .def("kind", [](const HeldPlan& plan) { return kind_name(plan.saved->value().plan); })
      .def("save", [](const HeldPlan& plan, const std::string& path) {
        return Task::start(saving(path, [saved = plan.saved](const Sink& sink) {
          std::visit([&](const auto& each) { write_plan(each, sink); }, saved->value().plan);
        }));
      });
}

void bind_calls(py::module_& module) {
  py::class_<Call, std::shared_ptr<Call>>(module, "Call")
      .def(py::init())
      .def("add_file", [](Call& call, const std::string& name,
                          std::string bytes) { call.host.files[name] = std::move(bytes); })
      .def("add_network", [](Call& call, const std::string& name,
                             const NetworkFile& file) { call.host.networks[name] = file; })
      .def("add_plan",
           [](Call& call, const std::string& name, const HeldPlan& plan) {
             call.host.plans.insert_or_assign(name, plan.saved->value());
           })
      .def("desk", [](const Call& call) { return call.desk; })
      .def("start", start_call)
      .def("json",
           [](const Call& call) {
             return collected([&](const Sink& sink) { write_json_result(call.result, sink); });
           })
      .def("text",
           [](const Call& call) {
             return collected([&](const Sink& sink) { write_terminal_result(call.result, sink); });
           })
      .def("shown",
           [](const Call& call, std::size_t most_rows) { return describe_result(call.result, most_rows); })
      .def("network", [](const Call& call) { return call.host.network; })
      .def("plans",
           [](const Call& call) {
             std::vector<std::pair<std::string, HeldPlan>> plans(call.host.made.size());
             for (std::size_t i = 0; i < plans.size(); ++i) {
               plans[i].first = printable(call.host.names.at(i));
               *plans[i].second.saved = SavedPlan{call.host.made[i]};
             }
             return plans;
           })
      .def("report", [](const Call& call, const std::string& path) {
        if (!call.host.report)
          throw InputError("this result has no report",
                           "multicast, labels, lighttree, groom and signal have one, unless 'by' is given");
        return Task::start(saving(path, call.host.report));
      });
}

int run_as_program(std::vector<std::string> arguments) {
  std::vector<char*> pointers;
  for (std::string& argument : arguments) pointers.push_back(argument.data());
  return pointers.empty() ? 2 : run_process(static_cast<int>(pointers.size()), pointers.data());
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  module.attr("version") = COPPICE_VERSION;
  py::register_local_exception_translator(translate);
  module.def("commands", describe_commands);
  module.def("main", run_as_program, py::call_guard<py::gil_scoped_release>());
  bind_tasks(module);
  bind_own_schemes(module);
  bind_objects(module);
  bind_calls(module);
}

}  // namespace coppice::python
