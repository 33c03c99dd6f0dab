cmake_minimum_required(VERSION 3.25)
project(hawk CXX)

if(NOT TARGET Throng::crowd)
  find_package(Throng 0.1 REQUIRED COMPONENTS crowd)
endif()

add_executable(hawk hawk.cpp)
target_link_libraries(hawk PRIVATE Throng::crowd)
