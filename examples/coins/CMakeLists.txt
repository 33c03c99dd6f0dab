cmake_minimum_required(VERSION 3.25)
project(coins CXX)

if(NOT TARGET Throng::net)
  find_package(Throng 0.1 REQUIRED COMPONENTS net)
endif()

add_executable(coins coins.cpp)
target_link_libraries(coins PRIVATE Throng::net)
