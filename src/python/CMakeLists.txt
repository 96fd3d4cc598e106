# Leaves the package in python/coppice of the build folder, ready to import.
set(package ${PROJECT_BINARY_DIR}/python/coppice)

file(GLOB module_sources CONFIGURE_DEPENDS *.cpp)
Python_add_library(coppice_module MODULE WITH_SOABI ${module_sources})
target_link_libraries(coppice_module PRIVATE coppice_commands pybind11::headers)
target_compile_options(coppice_module PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(coppice_module PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})

file(GLOB package_files CONFIGURE_DEPENDS coppice/*.py coppice/*.pyi coppice/py.typed)
file(MAKE_DIRECTORY ${package})
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/studies ${package}/studies SYMBOLIC RESULT ignored)
add_custom_command(OUTPUT ${package}/__init__.pyi DEPENDS coppice_module ${package_files} write_stubs.py VERBATIM
  COMMAND ${CMAKE_COMMAND} -E copy_if_different ${package_files} ${package}
  COMMAND Python::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/write_stubs.py ${PROJECT_BINARY_DIR}/python)
add_custom_target(coppice_python ALL DEPENDS ${package}/__init__.pyi)

# What goes in a wheel.
if(SKBUILD)
  install(TARGETS coppice_module DESTINATION coppice COMPONENT python)
  install(FILES ${package_files} ${package}/__init__.pyi DESTINATION coppice COMPONENT python)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/studies DESTINATION coppice COMPONENT python)
  if(COPPICE_D3_LICENCE)
    install(FILES ${COPPICE_D3_LICENCE} DESTINATION coppice RENAME LICENSE.d3 COMPONENT python)
  endif()
endif()
