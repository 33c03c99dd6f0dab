# find_package(Throng [COMPONENTS net crowd team]) gives Throng::net, Throng::crowd and Throng::team.

cmake_policy(VERSION 3.25)
include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)

set(Throng_COMPONENTS ${Throng_FIND_COMPONENTS})
if(NOT Throng_COMPONENTS)
  set(Throng_COMPONENTS net crowd team)
endif()
throng_check_components(${Throng_COMPONENTS})
throng_find_dependencies(${Throng_COMPONENTS})

include(${CMAKE_CURRENT_LIST_DIR}/base.cmake)
if("net" IN_LIST Throng_COMPONENTS OR "team" IN_LIST Throng_COMPONENTS)
  include(${CMAKE_CURRENT_LIST_DIR}/mesh.cmake)
endif()
foreach(Throng_COMPONENT ${Throng_COMPONENTS})
  include(${CMAKE_CURRENT_LIST_DIR}/${Throng_COMPONENT}.cmake)
  set(Throng_${Throng_COMPONENT}_FOUND TRUE)
endforeach()
