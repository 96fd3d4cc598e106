#include "cli/process.hpp"

int main(int argc, char** argv) { return coppice::run_process(argc, argv); }
