add_library(throng_fuzz_targets STATIC
  brains.cpp
  datagrams.cpp
  handshake.cpp
  messages.cpp
  replays.cpp
  scenes.cpp
  snapshots.cpp
  target.cpp
  team_programs.cpp)
target_include_directories(throng_fuzz_targets PUBLIC ..)
target_compile_definitions(throng_fuzz_targets PRIVATE THRONG_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(throng_fuzz_targets PUBLIC throng_tools PRIVATE PkgConfig::zstd)

if(THRONG_FUZZ)
  add_executable(throng-fuzz main.cpp)
  target_link_options(throng-fuzz PRIVATE -fsanitize=fuzzer)
else()
  add_library(throng-fuzz OBJECT main.cpp) # So that it is compiled and linted all the same.
endif()
target_link_libraries(throng-fuzz PRIVATE throng_fuzz_targets)
