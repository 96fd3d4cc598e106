# Compiler settings for coppice's own targets.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  find_program(COPPICE_CCACHE ccache)
  if(COPPICE_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # With paths relative to the checkout, another checkout of the same code hits the cache.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1
                                    CCACHE_SLOPPINESS=pch_defines,time_macros ${COPPICE_CCACHE})
  endif()
endif()

# No fused multiply-add: figures must be the same bytes on every processor.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off)
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  add_compile_options(-Wno-deprecated-declarations) # It finds one inside libstdc++ 12's stable_sort.
  add_compile_options("SHELL:-Xclang -fno-pch-timestamp") # Or ccache would hand back stale precompiled headers.
elseif(COPPICE_JOIN)
  add_compile_options(-Wno-subobject-linkage) # It takes a source file that a batch includes for a header.
endif()
if(COPPICE_WERROR)
  add_compile_options(-Werror)
endif()
if(COPPICE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()
if(COPPICE_COVERAGE)
  add_link_options(--coverage)
endif()

# Parsing these once saves about a third of the build.
set(COPPICE_COMMON_HEADERS <algorithm> <array> <chrono> <cmath> <functional> <map> <memory> <numeric> <optional> <set>
                           <span> <string> <unordered_map> <vector> <fmt/core.h>)
