# How Throng's libraries are declared.

# A library of the current top-level folder. Its include root holds a link to that folder alone,
# so "folder/header.h" compiles only in targets that depend on the folder.
function(throng_library target)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  set(root ${PROJECT_BINARY_DIR}/include/${folder})
  file(MAKE_DIRECTORY ${root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${folder} SYMBOLIC)
  add_library(${target} STATIC ${ARGN})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${root}>)
endfunction()

# Compiles .proto files into the target, to be included as "folder/path/name.pb.h".
function(throng_schemas target)
  set(root ${CMAKE_CURRENT_BINARY_DIR}/schemas)
  file(MAKE_DIRECTORY ${root})
  foreach(schema ${ARGN})
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/${schema})
    cmake_path(REMOVE_EXTENSION path OUTPUT_VARIABLE stem)
    add_custom_command(
      OUTPUT ${root}/${stem}.pb.cc ${root}/${stem}.pb.h
      COMMAND protobuf::protoc --cpp_out=lite:${root} -I${PROJECT_SOURCE_DIR} ${path}
      DEPENDS ${schema}
      VERBATIM)
    target_sources(${target} PRIVATE ${root}/${stem}.pb.cc)
  endforeach()
  target_include_directories(${target} SYSTEM PUBLIC $<BUILD_INTERFACE:${root}>)
  target_link_libraries(${target} PUBLIC protobuf::libprotobuf-lite)
endfunction()

# Compiles GLSL into the target. "shaders/sort.comp" becomes the header "sort.comp.h", which
# defines the SPIR-V array `sort_comp`.
function(throng_shaders target)
  set(root ${CMAKE_CURRENT_BINARY_DIR}/spirv)
  file(MAKE_DIRECTORY ${root})
  foreach(shader ${ARGN})
    cmake_path(GET shader FILENAME name)
    string(MAKE_C_IDENTIFIER ${name} array)
    add_custom_command(
      OUTPUT ${root}/${name}.h
      COMMAND Vulkan::glslangValidator --quiet --target-env vulkan1.1 -I${PROJECT_SOURCE_DIR}
              --vn ${array} --depfile ${root}/${name}.d -o ${root}/${name}.h
              ${CMAKE_CURRENT_SOURCE_DIR}/${shader}
      DEPENDS ${shader}
      DEPFILE ${root}/${name}.d
      VERBATIM)
    target_sources(${target} PRIVATE ${root}/${name}.h)
  endforeach()
  target_include_directories(${target} SYSTEM PRIVATE ${root})
endfunction()

# Builds GLSL into the target as text, with its includes written out. "shaders/a.comp" becomes the
# header "a.comp.inc", which is one string literal.
function(throng_shader_text target shader)
  cmake_path(GET shader FILENAME name)
  set(header ${CMAKE_CURRENT_BINARY_DIR}/spirv/${name}.inc)
  file(GLOB_RECURSE included CONFIGURE_DEPENDS *.glsl)
  add_custom_command(
    OUTPUT ${header}
    COMMAND ${CMAKE_COMMAND} -E echo "R\"glsl(" > ${header}
    COMMAND Vulkan::glslangValidator -E -I. ${CMAKE_CURRENT_SOURCE_DIR}/${shader} >> ${header}
    COMMAND ${CMAKE_COMMAND} -E echo ")glsl\"" >> ${header}
    DEPENDS ${shader} ${included}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    VERBATIM)
  target_sources(${target} PRIVATE ${header})
endfunction()

# Builds text files of assets/ into the target. "teams/a.team" becomes the header "a.team.inc",
# which is one string literal.
function(throng_assets target)
  set(root ${CMAKE_CURRENT_BINARY_DIR}/assets)
  foreach(asset ${ARGN})
    set(path ${PROJECT_SOURCE_DIR}/assets/${asset})
    cmake_path(GET asset FILENAME name)
    file(READ ${path} text)
    file(CONFIGURE OUTPUT ${root}/${name}.inc CONTENT "R\"asset(@text@)asset\"" @ONLY)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  endforeach()
  target_include_directories(${target} SYSTEM PRIVATE ${root})
endfunction()

# Compiles the sources of each folder as one, in all targets of the directory and below it. Most
# of the time of a build, and of clang-tidy, goes on headers that a folder's files share. Names
# that are private to a file must therefore differ within a folder.
function(throng_compile_by_folder directory)
  get_directory_property(children DIRECTORY ${directory} SUBDIRECTORIES)
  foreach(child ${children})
    throng_compile_by_folder(${child})
  endforeach()
  get_directory_property(targets DIRECTORY ${directory} BUILDSYSTEM_TARGETS)
  foreach(target ${targets})
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP
      UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
    get_target_property(sources ${target} SOURCES)
    list(FILTER sources INCLUDE REGEX "\\.cpp$")
    foreach(source ${sources})
      cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${directory})
      cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE path)
      cmake_path(GET path PARENT_PATH folder)
      string(MAKE_C_IDENTIFIER ${folder} group)
      set_source_files_properties(${source} DIRECTORY ${directory} PROPERTIES UNITY_GROUP ${group})
    endforeach()
  endforeach()
endfunction()
