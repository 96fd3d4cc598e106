// The parts of a plan file that concern labels outside any router's record.
#pragma once
#include "headers/labels/tables.hpp"
#include "headers/plan_part.hpp"

namespace coppice {

std::string_view label_space_name(LabelSpace space);
LabelSpace read_label_space(Element plan);

Row branch_record(const PartWriter& out, const Branches& store, const Branch& branch);
Value branch_list(const PartWriter& out, const Entry& entry);
/// One item of a `backup`. Empty if the router has none of its links.
Split read_backup(PartReader& in, RouterId router, Element backup);
/// Adds the `branches` of a record, which leave `router`.
void read_branches(PartReader& in, RouterId router, Element record, Branches& branches);

}  // namespace coppice
