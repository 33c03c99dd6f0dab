# What `cmake --install` copies, and the Debian packages that `cpack` makes of it.

install(TARGETS throng-server COMPONENT server)
install(FILES ../docs/operations.md ../docs/security.md ../LICENSE
  DESTINATION share/doc/throng-server COMPONENT server)

function(throng_unit name role subcommand description)
  set(at @)
  configure_file(throng.service.in ${name}.service @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.service
    DESTINATION lib/systemd/system COMPONENT server)
  # That is /etc in a package, whose prefix is /usr.
  install(CODE "
    set(etc \${CMAKE_INSTALL_PREFIX}/etc)
    string(REGEX REPLACE \"/usr/etc$\" /etc etc \${etc})
    file(INSTALL ${CMAKE_CURRENT_SOURCE_DIR}/${role}.toml DESTINATION \${etc}/throng)"
    COMPONENT server)
endfunction()
throng_unit(throng-server server "" "master and social server")
throng_unit(throng-master master "master " "master")
throng_unit(throng-social social "social " "social server")

install(TARGETS throng COMPONENT client)
install(FILES throng.desktop DESTINATION share/applications COMPONENT client)
install(FILES ../docs/running.md ../LICENSE DESTINATION share/doc/throng COMPONENT client)

install(TARGETS throng-proxy throng-sim COMPONENT dev)
install(DIRECTORY ../assets ../docs ../examples DESTINATION share/throng USE_SOURCE_PERMISSIONS
  COMPONENT dev)
install(FILES ../client/match/match.proto DESTINATION share/throng/client/match COMPONENT dev)
install(FILES ../proxy/team.proto DESTINATION share/throng/proxy COMPONENT dev)
install(DIRECTORY ../protocol/schema DESTINATION share/throng/protocol COMPONENT dev)
install(FILES ../LICENSE DESTINATION share/doc/throng-dev COMPONENT dev)

set(CPACK_GENERATOR DEB)
set(CPACK_OUTPUT_FILE_PREFIX ${PROJECT_BINARY_DIR}/packages)
set(CPACK_PACKAGE_CONTACT "The Throng project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Peer-to-peer multiplayer engine and game")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_COMPRESSION_TYPE zstd)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_SECTION games)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

set(CPACK_DEBIAN_SERVER_PACKAGE_NAME throng-server)
set(CPACK_DEBIAN_SERVER_DESCRIPTION "The dedicated server, with systemd units.")
set(CPACK_DEBIAN_SERVER_PACKAGE_DEPENDS adduser)
set(CPACK_DEBIAN_SERVER_PACKAGE_CONTROL_EXTRA conffiles postinst prerm)
list(TRANSFORM CPACK_DEBIAN_SERVER_PACKAGE_CONTROL_EXTRA PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)

set(CPACK_DEBIAN_CLIENT_PACKAGE_NAME throng)
set(CPACK_DEBIAN_CLIENT_DESCRIPTION "The game, the scene viewer and headless bots.")
set(CPACK_DEBIAN_CLIENT_PACKAGE_DEPENDS "fonts-dejavu-core, throng-server")
set(CPACK_DEBIAN_CLIENT_PACKAGE_RECOMMENDS "mesa-vulkan-drivers | vulkan-icd")

set(CPACK_DEBIAN_DEV_PACKAGE_NAME throng-dev)
set(CPACK_DEBIAN_DEV_DESCRIPTION "Libraries, examples, the network harness and the team proxy.")
string(JOIN ", " CPACK_DEBIAN_DEV_PACKAGE_DEPENDS
  glslang-dev libenet-dev libfmt-dev libglm-dev libhwy-dev libpq-dev libprotobuf-dev libsodium-dev
  libspdlog-dev libsqlite3-dev libstb-dev libtomlplusplus-dev libutf8proc-dev libvulkan-dev
  libxxhash-dev libzstd-dev nlohmann-json3-dev pkgconf)
set(CPACK_DEBIAN_DEV_PACKAGE_SECTION devel)
include(CPack)
