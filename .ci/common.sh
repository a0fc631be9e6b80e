# shellcheck shell=bash
# What the scripts in this folder share. They run at the top of the repository.

target=${CARGO_TARGET_DIR:-$PWD/target}
export CARGO_INCREMENTAL=0

# Installs the Debian packages after the first argument, unless that command is there.
need() {
    command -v "$1" >/dev/null && return
    apt-get update -qq && timeout 240 apt-get install --yes --no-install-recommends "${@:2}" >/dev/null
}

# Cargo's checks link no executable, so they can skip the nested build of its runtime.
cargo_without_runtime() {
    mkdir -p "$target"
    [ -f "$target/empty.a" ] || touch "$target/empty.a"
    KERBO_RUNTIME_LIBRARY=$target/empty.a cargo "$@"
}

# Makes the runtime's library of the crates that a debug build has left in the folder $1, so that
# the build script need not compile them all again. Further arguments go to rustc.
archive_runtime() {
    echo 'extern crate kerbo_executable;' |
        rustc - --crate-type staticlib -o "$1/libkerbo_runtime.a" "${@:2}" \
            --extern "kerbo_executable=$1/libkerbo_executable.rlib" \
            -L "dependency=$1/deps" -L "dependency=$target/debug/deps"
}

# The same for the tests, unless a library has been named.
prepare_runtime_for_tests() {
    [ -z "${KERBO_RUNTIME_LIBRARY:-}" ] || return 0
    # With a test among the targets, the crates get the features that they have in all tests.
    cargo_without_runtime build --workspace --locked --lib --test architecture
    archive_runtime "$target/debug"
    export KERBO_RUNTIME_LIBRARY=$target/debug/libkerbo_runtime.a
}
