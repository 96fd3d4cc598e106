file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
set(cli_sources ${sources})
list(FILTER sources EXCLUDE REGEX "/src/cli/[^/]*$")
list(REMOVE_ITEM cli_sources ${sources} ${CMAKE_CURRENT_SOURCE_DIR}/cli/main.cpp)
add_compile_options(-Wconversion)

add_library(coppice STATIC ${sources})
add_library(coppice::coppice ALIAS coppice)
target_include_directories(coppice PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_compile_features(coppice PUBLIC cxx_std_20)
target_precompile_headers(coppice PRIVATE ${COPPICE_COMMON_HEADERS})
target_link_libraries(coppice PRIVATE fmt::fmt nlohmann_json::nlohmann_json pugixml::pugixml TBB::tbb tsl::robin_map
                                      PkgConfig::CBC PkgConfig::UTF8PROC)

if(COPPICE_FUZZ)
  # Only the code that parses input reports coverage, so the planners' tests keep their speed.
  set(parsers ${sources})
  list(FILTER parsers INCLUDE REGEX "/src/(formats|plan)/[^/]*$|/forward_[a-z_]*\\.cpp$")
  set_source_files_properties(${parsers} PROPERTIES COMPILE_OPTIONS -fsanitize=fuzzer-no-link
                                                    SKIP_PRECOMPILE_HEADERS ON)
endif()

# The commands are a library too, so that tests can run them in their own process.
add_library(coppice_commands STATIC ${cli_sources})
target_link_libraries(coppice_commands PUBLIC coppice PRIVATE CLI11::CLI11 fmt::fmt)
target_precompile_headers(coppice_commands PRIVATE ${COPPICE_COMMON_HEADERS})
set_source_files_properties(cli/run.cpp PROPERTIES COMPILE_DEFINITIONS COPPICE_VERSION="${PROJECT_VERSION}")
# They only parse flags and lay out rows, so size and build time matter there and speed does not.
target_compile_options(coppice_commands PRIVATE $<$<CONFIG:Release>:-O1>)

add_executable(coppice_program cli/main.cpp)
target_link_libraries(coppice_program PRIVATE coppice_commands)
set_target_properties(coppice_program PROPERTIES OUTPUT_NAME coppice RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
