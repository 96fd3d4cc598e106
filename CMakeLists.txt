cmake_minimum_required(VERSION 3.25)
project(coppice VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Plans and proves schemes that save forwarding state in routers")

option(COPPICE_TESTS "Build the tests" OFF)
option(COPPICE_JOIN "Compile source files in batches, which is several times as quick" ON)
option(COPPICE_WERROR "Treat compiler warnings as errors" OFF)
option(COPPICE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(COPPICE_COVERAGE "Count the lines that run, for gcovr; needs GCC" OFF)
option(COPPICE_FUZZ "Build the libFuzzer target; needs Clang and COPPICE_SANITIZE" OFF)

include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Join.cmake)
add_subdirectory(src)
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Install.cmake)
  add_subdirectory(bench)
endif()

if(COPPICE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
