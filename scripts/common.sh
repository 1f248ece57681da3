# shellcheck shell=bash
# Shared by the scripts here and by .ci/run: finds or installs what the builds and tests need.

set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}
case $target in /*) ;; *) target=$PWD/$target ;; esac
venv=$target/venv

flint_packages=(gcc libc6-dev make autoconf automake libtool m4 libgmp-dev libmpfr-dev)
tool_packages=(singular-ui singular-modules singular-data parallel graphviz librsvg2-bin
    texlive-latex-base texlive-pictures)
python_packages=(maturin pytest ruff mypy sympy 'dask[distributed]')
sage_packages=(passagemath-{schemes,singular,flint,pari,repl,modules,ntl})

say() { echo "${0##*/}: $*" >&2; }
fail() { say "$@"; exit 1; }
have() { command -v "$1" >/dev/null; }

# Reports tests that cannot run. In CI that is a failure.
skip() {
    [ -z "${CI:-}" ] || fail "CI skips no test, but would skip $1"
    say "skipped $1"
}

# Installs those of the named Debian packages that are missing. Fails without apt, or without the rights to use it.
install_packages() {
    have apt-get && have dpkg-query || return 1
    local package missing=() as_root=(env)
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ "$(id -u)" != 0 ]; then
        have sudo || return 1
        as_root=(sudo env)
    fi
    say "installing with apt-get: ${missing[*]}"
    # One stale source fails the update, though the others may hold all that is needed.
    "${as_root[@]}" apt-get update -qq || true
    "${as_root[@]}" DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Whether the C program on standard input builds with the given flags, and then runs successfully.
c_program_runs() {
    local folder status=0
    folder=$(mktemp -d)
    # shellcheck disable=SC2086 # Each of these variables is a list of words.
    { cat >"$folder/probe.c" && ${CC:-cc} ${CPPFLAGS:-} ${LDFLAGS:-} "$folder/probe.c" -o "$folder/probe" "$@" &&
        "$folder/probe"; } >/dev/null 2>&1 || status=1
    rm -r "$folder"
    return $status
}

can_build_flint() {
    have make && have autoconf && have automake && have m4 && { have libtoolize || have glibtoolize; } &&
        c_program_runs -lmpfr -lgmp <<'C'
#include <gmp.h>
#include <mpfr.h>
int main(void) { return __GNU_MP_RELEASE < 60201 || MPFR_VERSION < MPFR_VERSION_NUM(4, 1, 0) || !mpfr_get_version(); }
C
}

# Left alone, FLINT's configure drops fft_small when the compiler is older than the processor. With -fPIC
# the library also links into the Python extension. Flags that the user set are kept.
choose_flint_flags() {
    [ -z "${CFLAGS:-}" ] || return 0
    c_program_runs <<'C' && c_program_runs -march=x86-64-v3 <<<'int main(void) { return 0; }' || return 0
#define HAS __builtin_cpu_supports
int main(void) { return !(HAS("avx2") && HAS("fma") && HAS("bmi") && HAS("bmi2")); }
C
    export CFLAGS="-O2 -march=x86-64-v3 -fPIC"
}

# Gets ready for `--features flint`, or names what is missing and fails.
prepare_flint() {
    if ! can_build_flint && ! { install_packages "${flint_packages[@]}" && can_build_flint; }; then
        say "FLINT needs a C compiler, make, autoconf, automake, libtool, m4, GMP 6.2.1 and MPFR 4.1 or later:"
        cat >&2 <<TEXT
  Debian, Ubuntu  apt-get install ${flint_packages[*]}
  Fedora          dnf install gcc make autoconf automake libtool m4 gmp-devel mpfr-devel
  Arch            pacman -S base-devel gmp mpfr
  macOS           brew install autoconf automake libtool gmp mpfr
TEXT
        return 1
    fi
    choose_flint_flags
}

# Creates a virtual environment at the given path.
create_venv() {
    have python3 || install_packages python3 || return 1
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv || return 1
    python3 -m venv "$1"
}

# Installs the outside programs that tests compare with or feed, as far as this machine allows.
prepare_test_tools() {
    install_packages "${tool_packages[@]}" || say "cannot install these here; some tests need them: ${tool_packages[*]}"
    [ -x "$venv/bin/pip" ] || create_venv "$venv" || { say "cannot create a Python environment in $venv"; return 0; }
    say "installing the Python tools and Sage in $venv"
    "$venv/bin/pip" install -q --disable-pip-version-check "${python_packages[@]}" || say "cannot install the Python tools"
    # Where Sage has no wheels, building it would take hours.
    "$venv/bin/pip" install -q --disable-pip-version-check --only-binary "$(IFS=,; echo "${sage_packages[*]}")" \
        "${sage_packages[@]}" || say "cannot install Sage"
    export VIRTUAL_ENV=$venv PATH=$venv/bin:$PATH
}

have cargo || fail "Rust is needed, with cargo on the PATH: see https://rustup.rs"
