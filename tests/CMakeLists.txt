find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp harness/*.cpp)
join_sources(test_sources 8)
add_executable(coppice_tests ${test_sources})
target_include_directories(coppice_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(coppice_tests PRIVATE coppice_commands coppice GTest::gtest_main)
target_precompile_headers(coppice_tests PRIVATE ${COPPICE_COMMON_HEADERS} <gtest/gtest.h>)
# The work is done in the library, so optimising the tests would only slow the build.
target_compile_options(coppice_tests PRIVATE -O0)
# Tests run in the project's root, where ../shared is the default place of the test data.
gtest_discover_tests(coppice_tests WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} DISCOVERY_TIMEOUT 60
                     TEST_FILTER -*InHighs* PROPERTIES TIMEOUT 900)

function(add_script_test name script)
  add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script} $<TARGET_FILE:coppice_program>
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900
                                          ENVIRONMENT PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/harness)
endfunction()

if(NOT COPPICE_SANITIZE)
  add_script_test(Manual.EveryCommandShownRuns docs/run_examples.sh)
  add_script_test(Manual.AllowsEveryInclude docs/includes.sh)
  add_script_test(Releases.KeepTheirPromises released/promises.py)
  add_script_test(DamagedPlans.AreNoticedOrHarmless jobs/damaged_plans.py)
  add_script_test(EverydayFiles.AreReadAsExpected formats/everyday_files.py)
  add_script_test(Limits.AreRefusedWithinTwoGigabytes formats/limits.sh)
  add_script_test(Archives.ReadAsWhatTheyHold formats/archives.py)
  add_script_test(Workbooks.ReadAsTheyAreShown formats/workbooks.py)
  add_script_test(ModelFiles.GiveTheSameOptimumInCbc milp/model_files.sh)
  add_script_test(OtherTools.ReadWhatCoppiceWritesAndTheReverse formats/other_tools.py)
  add_script_test(Reports.ShowWhatTheJsonSaysInChromium report/pages.py)
  add_script_test(Reports.HaveNothingEmptyClippedOrOverlapping report/layout.py)
  add_script_test(Terminal.GetsNoLineTooWideAndNoStrayFile cli/terminal.py)
  add_script_test(Study.SurvivesTheLossOfARankOnAnotherHost study/hosts.sh)
  add_script_test(Highs.ProvesTheSameOptimaAsCbc milp/highs.sh)
  add_script_test(Study.GivesTheSameBytesHoweverItIsRun study/same_bytes.sh)
  if(TARGET coppice_python)
    add_script_test(Python.HasEveryFlagAndSurvivesBadInput python/module.py)
    add_script_test(Python.TakesGraphsAndTablesAsFiles python/objects.py)
    add_script_test(Python.MeasuresSchemesThatAreFunctions python/own_schemes.py)
    add_script_test(Python.GivesTheRowsOfEveryCommand python/parity.py)
    add_script_test(Python.RunsTheNotebookAndTheManual python/notebook.py)
  endif()
  add_script_test(Export.IsDecodedByWireshark export/wireshark.py)
  add_script_test(Export.IsCarriedByOpenVswitch export/open_vswitch.py)
  add_script_test(Export.IsRoutedAlikeByFrrouting export/frrouting.py)
  if(NOT COPPICE_COVERAGE) # These take the longest, and are about the build rather than the code.
    add_script_test(Package.RunsOutsideTheCheckoutWithBothExamples packaging/installed.sh)
    add_script_test(Package.BuildsFromAGitUrl packaging/from_git.sh)
    set_tests_properties(Package.BuildsFromAGitUrl PROPERTIES COST 1000) # The longest starts first.
    if(TARGET coppice_python)
      add_script_test(Package.InstallsWithPipFromAWheelAndAGitUrl packaging/from_pip.sh)
    endif()
  endif()

  file(GLOB releases RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/released CONFIGURE_DEPENDS released/[0-9]*)
  foreach(release IN LISTS releases)
    add_executable(example-${release} released/${release}/example.cpp)
    target_link_libraries(example-${release} PRIVATE coppice)
  endforeach()
endif()

if(COPPICE_FUZZ)
  add_executable(coppice_fuzz fuzz/targets.cpp)
  target_link_options(coppice_fuzz PRIVATE -fsanitize=fuzzer)
else()
  add_library(coppice_fuzz OBJECT fuzz/targets.cpp) # Any compiler keeps it building, and lets the linter see it.
endif()
target_link_libraries(coppice_fuzz PRIVATE coppice_core)

# The example is built for real by the packaging tests. This lets the linter see it.
add_library(coppice_example OBJECT EXCLUDE_FROM_ALL ../examples/own-scheme/own_scheme.cpp)
target_link_libraries(coppice_example PRIVATE coppice)
