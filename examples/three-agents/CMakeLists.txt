cmake_minimum_required(VERSION 3.25)
project(robots CXX)

if(NOT TARGET Throng::team)
  find_package(Throng 0.1 REQUIRED COMPONENTS team)
endif()

add_executable(robots robots.cpp)
target_link_libraries(robots PRIVATE Throng::team)
