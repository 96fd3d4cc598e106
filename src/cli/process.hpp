// coppice as a process: its real streams, and its exit status.
#pragma once
#include "study/runner.hpp"

namespace coppice {

/// A study's jobs go to `execute`, or else to this process's threads.
int run_process(int argc, char** argv, const Executor& execute = {});

}  // namespace coppice
