# The public libraries, which implement include/throng/, and their CMake package.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/Throng)

# Each part of the package is a file of its own, so that a game needs the dependencies of only the
# components that it uses.
function(throng_export part)
  if(PROJECT_IS_TOP_LEVEL)
    install(TARGETS ${ARGN} EXPORT ${part}
      ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/throng COMPONENT dev)
    install(EXPORT ${part} NAMESPACE Throng:: DESTINATION ${package} COMPONENT dev)
  endif()
endfunction()

function(throng_component name)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" "SOURCES;USES")
  add_library(throng_${name} STATIC ${given_SOURCES})
  add_library(Throng::${name} ALIAS throng_${name})
  set_target_properties(throng_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(throng_${name} PUBLIC cxx_std_20)
  target_include_directories(throng_${name} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(throng_${name} PRIVATE throng_sdk_base ${given_USES})
  throng_export(${name} throng_${name} ${given_USES})
endfunction()

throng_library(throng_sdk_base log.cpp machine.cpp)
target_link_libraries(throng_sdk_base PUBLIC throng_shared)
throng_export(base throng_sdk_base throng_shared)
if(TARGET throng_protocol)
  throng_export(mesh throng_protocol throng_security)
endif()

if("net" IN_LIST THRONG_COMPONENTS)
  throng_component(net
    SOURCES net/client.cpp net/server.cpp net/simulation.cpp USES throng_server throng_simulator)
endif()
if("crowd" IN_LIST THRONG_COMPONENTS)
  throng_component(crowd SOURCES crowd.cpp USES throng_sim)
endif()
if("team" IN_LIST THRONG_COMPONENTS)
  throng_component(team SOURCES team.cpp USES throng_proxy)
endif()

if(PROJECT_IS_TOP_LEVEL)
  write_basic_package_version_file(ThrongConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
  install(DIRECTORY ../include/throng DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} COMPONENT dev)
  install(FILES ../cmake/Dependencies.cmake ../cmake/ThrongConfig.cmake
    ${CMAKE_CURRENT_BINARY_DIR}/ThrongConfigVersion.cmake DESTINATION ${package} COMPONENT dev)
endif()
