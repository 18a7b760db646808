#!/bin/sh
# Installs the Debian packages that the tests need, if it can. In CI it must.
# With the argument `gost`, it installs only what signing needs.
set -eu

missing=""
notes=""
need() { # packages, a test for them, the tests that depend on them
    if ! sh -c "$2" >/dev/null 2>&1; then
        missing="$missing $1"
        notes="$notes  $3 ($1)\n"
    fi
}
need "openssl libengine-gost-openssl" "openssl engine gost" "signing and dispatch"
if [ "${1:-}" != gost ]; then
    need "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0" \
        "/sbin/ldconfig -p | grep libpangoft2 && /sbin/ldconfig -p | grep libharfbuzz-subset" "HTML templates"
    need "libreoffice-calc libreoffice-writer" \
        "command -v localc && command -v lowriter" "files re-saved by LibreOffice"
    need chromium "command -v chromium" "a run's page and the workbench"
fi

[ -n "$missing" ] || exit 0
if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
    export DEBIAN_FRONTEND=noninteractive
    # shellcheck disable=SC2086
    apt-get update -qq && apt-get install -y -qq --no-install-recommends $missing >/dev/null && exit 0
fi
printf "Tests of these will be skipped unless their packages are installed:\n$notes" >&2
[ -z "${CI:-}" ]
