# Language level, warnings, sanitizers and the compiler cache.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_program(THRONG_CCACHE ccache)
if(THRONG_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # Relative paths let two checkouts share one cache.
  set(CMAKE_CXX_COMPILER_LAUNCHER
      ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${THRONG_CCACHE})
endif()

# Designated initialisers leave out the members that keep their defaults.
add_compile_options(-Wall -Wextra -Wshadow -Wnon-virtual-dtor -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 raises these inside std::string, std::vector and std::optional when it optimises.
  add_compile_options(-Wno-restrict -Wno-stringop-overflow -Wno-stringop-overread
                      -Wno-array-bounds -Wno-maybe-uninitialized)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND THRONG_COMPILE_BY_FOLDER)
  # GCC takes every included source for a header.
  add_compile_options(-Wno-subobject-linkage)
endif()

if(THRONG_SANITIZERS)
  add_compile_options(-fsanitize=${THRONG_SANITIZERS} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  # One SIMD target in place of five keeps these builds short.
  add_compile_definitions(_GLIBCXX_ASSERTIONS HWY_COMPILE_ONLY_STATIC)
  add_link_options(-fsanitize=${THRONG_SANITIZERS})
endif()
if(THRONG_SANITIZERS STREQUAL "thread" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # Asio has fences, which TSan ignores. That can add reports, but hides none.
  add_compile_options(-Wno-tsan)
endif()
if(THRONG_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
