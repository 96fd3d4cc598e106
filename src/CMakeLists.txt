# coppice_core does the work, coppice_commands is the command line, and coppice is the installed library.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
set(cli_sources ${sources})
list(FILTER sources EXCLUDE REGEX "^(api|cli|python)/")
list(FILTER cli_sources INCLUDE REGEX "^cli/")
list(FILTER cli_sources EXCLUDE REGEX "main\\.cpp$")
add_compile_options(-Wconversion)
add_compile_definitions(COPPICE_VERSION="${PROJECT_VERSION}")
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
if(COPPICE_COVERAGE)
  # gcov derives some counts from others, so threads that lost a count could make a line seem to have run.
  add_compile_options(--coverage -fprofile-update=atomic)
endif()

set(page ${CMAKE_CURRENT_SOURCE_DIR}/report/page)
set(scripts parts.js tables.js axes.js charts.js loads.js timeline.js failures.js map.js study.js page.js)
list(TRANSFORM scripts PREPEND ${page}/)
set(assets ${CMAKE_CURRENT_BINARY_DIR}/report_assets.cpp)
add_custom_command(OUTPUT ${assets} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${assets} -DPAGE=${page}/page.html -DSTYLE=${page}/page.css -DLIBRARY=${COPPICE_D3}
          "-DSCRIPTS=${scripts}" -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${page}/page.html ${page}/page.css ${scripts} ${COPPICE_D3} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
set_source_files_properties(${assets} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)

# Graphviz's folder has headers with names such as types.h, so only one file looks there.
list(TRANSFORM CGRAPH_INCLUDE_DIRS PREPEND -isystem OUTPUT_VARIABLE cgraph_flags)
list(JOIN cgraph_flags " " cgraph_flags)
set_source_files_properties(formats/text/dot_parser.cpp PROPERTIES COMPILE_FLAGS "${cgraph_flags}")

# The inner loops are short, and gain from being unrolled.
set(inner_loops ${sources})
list(FILTER inner_loops INCLUDE REGEX "/(forwarder|step|flow_meter|ideal_[a-z]*|waste|random_groups|tree|tree_batches|[a-z]*_encoder)\\.cpp$")
set_source_files_properties(${inner_loops} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

# These only pass requests on and lay out rows, so size and build time matter there and speed does not.
if(COPPICE_SANITIZE)
  set(lightly -O0)
else()
  set(lightly $<$<CONFIG:Release>:-O1>)
endif()
set(upper_floors ${sources})
list(FILTER upper_floors INCLUDE REGEX "^(jobs|present|study)/")
set_source_files_properties(${upper_floors} PROPERTIES COMPILE_OPTIONS ${lightly})
if(COPPICE_SANITIZE) # Clang refuses an optimised precompiled header there.
  set_source_files_properties(${upper_floors} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
endif()

if(COPPICE_FUZZ)
  # Only the code that parses input reports coverage, so the planners' tests keep their speed.
  set(parsers ${sources})
  list(FILTER parsers INCLUDE REGEX "^(formats|headers|plan)/|study_file|^support/document")
  set_source_files_properties(${parsers} PROPERTIES COMPILE_OPTIONS -fsanitize=fuzzer-no-link
                                                    SKIP_PRECOMPILE_HEADERS ON)
endif()

join_sources(sources 10)
add_library(coppice_core STATIC ${sources} ${assets})
target_include_directories(coppice_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_precompile_headers(coppice_core PRIVATE ${COPPICE_COMMON_HEADERS})
target_link_libraries(coppice_core PUBLIC fmt::fmt
                      PRIVATE nlohmann_json::nlohmann_json pugixml::pugixml TBB::tbb tomlplusplus::tomlplusplus
                              tsl::robin_map PkgConfig::CBC PkgConfig::UTF8PROC PkgConfig::LIBXML)
target_link_libraries(coppice_core PRIVATE LibArchive::LibArchive BZip2::BZip2 LibLZMA::LibLZMA ZLIB::ZLIB)
target_link_libraries(coppice_core PRIVATE PkgConfig::YAML $<LINK_ONLY:PkgConfig::CGRAPH>)

join_sources(cli_sources 7)
add_library(coppice_commands STATIC ${cli_sources})
target_link_libraries(coppice_commands PUBLIC coppice_core PRIVATE CLI11::CLI11)
target_precompile_headers(coppice_commands PRIVATE ${COPPICE_COMMON_HEADERS})
target_compile_options(coppice_commands PRIVATE ${lightly})

# It is shared, so that a program that uses it needs none of its dependencies' headers or link flags.
file(GLOB api_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} api/*.cpp)
join_sources(api_sources 10)
add_library(coppice SHARED ${api_sources})
target_precompile_headers(coppice PRIVATE ${COPPICE_COMMON_HEADERS})
target_compile_options(coppice PRIVATE ${lightly})
add_library(coppice::coppice ALIAS coppice)
target_sources(coppice PUBLIC FILE_SET HEADERS BASE_DIRS ${PROJECT_SOURCE_DIR}/include
                                               FILES ${PROJECT_SOURCE_DIR}/include/coppice/coppice.hpp
                                                     ${PROJECT_SOURCE_DIR}/include/coppice/jobs.hpp)
target_compile_features(coppice PUBLIC cxx_std_20)
target_link_libraries(coppice PRIVATE coppice_commands)
set_target_properties(coppice PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

function(add_program target name source)
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE coppice_commands ${ARGN})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

add_program(coppice_program coppice cli/main.cpp)
if(MPI_CXX_FOUND AND NOT COPPICE_SANITIZE)
  add_program(coppice_mpi coppice-mpi cli/mpi_main.cpp MPI::MPI_CXX)
endif()
# The program looks for the bundled studies beside itself, and then where they are installed.
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/studies ${PROJECT_BINARY_DIR}/studies SYMBOLIC RESULT ignored)

# An interpreter without the sanitizers could not load it.
if(COPPICE_PYTHON AND NOT COPPICE_SANITIZE)
  # The system's packages, such as NetworkX, are for the system's Python, whichever comes first on the path.
  if(NOT DEFINED Python_EXECUTABLE AND NOT DEFINED ENV{VIRTUAL_ENV} AND EXISTS /usr/bin/python3)
    set(Python_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python that the module is built for")
  endif()
  find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
  if(Python_FOUND)
    find_package(pybind11 CONFIG)
  endif()
  if(pybind11_FOUND)
    add_subdirectory(python)
  elseif(SKBUILD)
    message(FATAL_ERROR "The module needs pybind11 and Python's headers: on Debian, pybind11-dev and python3-dev.")
  endif()
endif()
