# shellcheck shell=bash
# What tools/play and tools/check do first. Both source this; everything it prints goes to
# standard error.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)

version() {
    sed -n 's/^project(Throng VERSION \([0-9.]*\).*/Throng \1/p' "$root/CMakeLists.txt"
}

# install_packages play|check
install_packages() {
    local last='$' package missing=() as_root=()
    if [[ $1 == play ]]; then
        last='/^\[check\]/'
    fi
    if ! command -v apt-get >/dev/null; then
        echo "There is no apt-get here; install what tools/packages.txt lists yourself." >&2
        return
    fi
    while read -r package; do
        if [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) != installed* ]]; then
            missing+=("$package")
        fi
    done < <(sed -n "1,${last}p" "$root/tools/packages.txt" | grep '^[a-z]')
    if ((${#missing[@]} == 0)); then
        return
    fi
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
            exit 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# build PRESET [TARGET...]: everything, unless targets are named. Then a build that has no tests
# yet gets none, because their packages may be missing.
build() {
    local preset=$1 tests=ON
    shift
    if (($# > 0)) && [[ ! -e $root/build/$preset/tests/CTestTestfile.cmake ]]; then
        tests=OFF
    fi
    (
        cd "$root" || exit
        cmake --preset "$preset" --log-level WARNING -DTHRONG_BUILD_TESTS=$tests >/dev/null &&
            cmake --build --preset "$preset" ${1:+--target} "$@"
    ) >&2
}
