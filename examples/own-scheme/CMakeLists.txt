cmake_minimum_required(VERSION 3.25)
project(own_scheme LANGUAGES CXX)

# Uses an installed coppice, or builds one if COPPICE_GIT_URL says where from.
if(COPPICE_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(coppice GIT_REPOSITORY ${COPPICE_GIT_URL} GIT_TAG HEAD)
  FetchContent_MakeAvailable(coppice)
else()
  find_package(coppice REQUIRED)
endif()

add_executable(own_scheme own_scheme.cpp)
target_link_libraries(own_scheme PRIVATE coppice::coppice)
