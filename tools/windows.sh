#!/usr/bin/env bash
# Runs the Windows build of Python under Wine, with this project installed in it.
#
#   tools/windows.sh -m orem.app --help
#
# What is missing is set up first, in .venv-windows. It needs the .venv that `make test` makes.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
home=$root/.venv-windows
linux_python=$root/.venv/bin/python
libraries=$home/python/Lib/site-packages
pip=("$linux_python" -m pip --quiet --quiet --disable-pip-version-check --no-input)
# pip judges markers by the system it runs on, so it would leave out colorama and tzdata.
extra_libraries=(colorama tzdata aiosmtpd hypothesis psutil pytest pytest-timeout pytest-xdist)

export WINEPREFIX=$home/wine WINEARCH=win64 WINEDEBUG=-all
export WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=" # No .NET, browser or menus.
export LC_ALL=C.UTF-8                                         # Wine reads file names by it.
# Wine hands the environment on, and these would hide what a user's Python does.
unset DISPLAY WAYLAND_DISPLAY PYTHONDONTWRITEBYTECODE PYTHONIOENCODING PYTHONPATH PYTHONUTF8

fail() {
    echo "Windows' Python cannot run here: $1" >&2
    exit 1
}

has() { command -v "$1" >/dev/null; }

need_programs() {
    [ "$(uname -sm)" = "Linux x86_64" ] || fail "it needs Linux on x86-64"
    [ -x "$linux_python" ] || fail "there is no .venv; run make test-windows"
    [ -e "$home/python.done" ] || has micromamba ||
        fail "install micromamba, which fetches that Python from conda-forge"
    if has wine && has wineserver && has x86_64-w64-mingw32-ld; then return; fi
    local packages=(wine wine64 binutils-mingw-w64-x86-64)
    { [ "$(id -u)" = 0 ] && has apt-get; } || fail "install Debian's ${packages[*]}, or their like"
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        "${packages[@]}" >/dev/null
}

# Runs install_STEP, unless it has succeeded for the same STATE.
step() { # STEP STATE
    local stamp=$home/$1.done
    if [ -e "$stamp" ] && [ "$(cat "$stamp")" = "$2" ]; then return; fi
    echo "Setting up for Windows: $1" >&2
    rm -f "$stamp"
    "install_$1" >&2
    echo "$2" >"$stamp"
}

install_python() {
    rm -rf "$home/python" "$home/libraries.done" "$home/project.done"
    micromamba create --yes --quiet --prefix "$home/python" --platform win-64 \
        --override-channels --channel conda-forge "python=$version"
    # Libraries written in Rust ask Windows for random bytes by a function that Wine 8 lacks.
    # A DLL with no code of its own sends them to the older function that does the same.
    printf '%s\n' "LIBRARY bcryptprimitives" EXPORTS "ProcessPrng = advapi32.SystemFunction036" \
        >"$home/random.def"
    x86_64-w64-mingw32-as /dev/null -o "$home/random.o"
    x86_64-w64-mingw32-ld --shared --entry 0 "$home/random.o" "$home/random.def" \
        -o "$home/python/bcryptprimitives.dll"
}

install_wine() {
    rm -rf "$WINEPREFIX"
    { timeout 600 wine wineboot --init && timeout 600 wine winecfg -v win10; } \
        >"$home/wine.log" 2>&1 || fail "Wine did not start; see $home/wine.log"
}

# The versions are those of .venv, so that a difference in a document is one of the system.
install_libraries() {
    rm -rf "$libraries" "$home/wheels" "$home/project.done"
    echo "$versions" >"$home/versions.txt"
    echo "$dependencies" >"$home/dependencies.txt"
    # num2words needs docopt, which is published as source only.
    "${pip[@]}" wheel --no-deps --wheel-dir "$home/wheels" --constraint "$home/versions.txt" docopt
    "${pip[@]}" install --target "$libraries" --no-compile --root-user-action ignore \
        --platform win_amd64 --only-binary :all: --find-links "$home/wheels" \
        --constraint "$home/versions.txt" --requirement "$home/dependencies.txt" \
        pip "${extra_libraries[@]}"
}

# As a wheel, and by Windows' own pip, which also makes orem.exe.
install_project() {
    rm -rf "$home/source"
    mkdir "$home/source"
    project_files | tar -C "$root" --null --files-from - -c | tar -C "$home/source" -x
    "${pip[@]}" wheel --no-deps --no-build-isolation --wheel-dir "$home/source" "$home/source"
    rm -rf "$libraries"/orem "$libraries"/orem_forms-*
    (cd "$home/source" && windows_python -m pip --isolated --quiet --disable-pip-version-check \
        install --no-index --no-deps --no-compile --no-warn-script-location ./*.whl)
    rm -rf "$home/source"
}

project_files() {
    (cd "$root" && find . \( -name '.?*' -o -name __pycache__ -o -name '*.egg-info' \
        -o -path ./build -o -path ./dist -o -path ./out -o -path ./tests -o -path ./docs \
        -o -path ./benchmarks \) -prune -o -type f -print0 | sort -z)
}

# Python cannot start under Wine if a standard stream is a plain file or is closed. Pipes do.
windows_python() {
    : | timeout "${OREM_WINDOWS_SECONDS:-1800}" wine "$home/python/python.exe" "$@" 2>&1 | cat
}

stop_wine() {
    wineserver --kill 2>/dev/null || true # Only the one that serves our WINEPREFIX.
    timeout 60 wineserver --wait || true
}

need_programs </dev/null
mkdir -p "$home"
exec 9>"$home/lock"
flock 9 # Another run would stop the Wine that this one uses.
trap stop_wine EXIT

version=$("$linux_python" -c 'import sys; print("%d.%d" % sys.version_info[:2])')
versions=$("$linux_python" -m pip --disable-pip-version-check freeze --exclude-editable | grep ==)
dependencies=$("$linux_python" -c 'import sys, tomllib
print(*tomllib.load(sys.stdin.buffer)["project"]["dependencies"], sep="\n")' <"$root/pyproject.toml")
{
    step wine "$(wine --version 2>/dev/null)" &
    step python "$version"
    step libraries "$versions $dependencies ${extra_libraries[*]}"
    wait $!
    step project "$(cd "$root" && project_files | xargs -0 sha256sum | sha256sum)"
    windows_python "$@"
} </dev/null 9>&-
