# shellcheck shell=bash
# Builds for another system, even where rustup cannot fetch its target. web/build and packaging/build read this file.

readonly DEBIAN_RUST=${XDG_CACHE_HOME:-$HOME/.cache}/zstep/debian-rust
readonly DEBIAN_PACKAGES=(rustc-web cargo-web rust-web-clippy rust-web-src libstd-rust-web-dev)

fail() {
    echo "error: $1" >&2
    exit 1
}

has_target() {
    [[ -d $(rustc --print target-libdir --target "$1") ]]
}

# Nothing is installed, so this needs no root and leaves rustup's toolchain alone.
unpack_debian_rust() {
    local target=$1 plan missing staging package
    local advice="run \`rustup target add $target\`"
    command -v apt-get >/dev/null || fail "Rust has no $target target here: $advice"
    plan=$(apt-get install --simulate --no-install-recommends "${DEBIAN_PACKAGES[@]}") ||
        fail "Rust has no $target target here, and apt offers no stand-in: $advice, or \`apt-get update\`"
    mapfile -t missing < <(awk '$1 == "Inst" { print $2 }' <<<"$plan")
    echo "Rust has no $target target here: unpacking Debian's toolchain into $DEBIAN_RUST"
    staging=$DEBIAN_RUST.partial
    rm -rf "$staging"
    mkdir -p "$staging/packages"
    (cd "$staging/packages" && apt-get download -qq -o APT::Sandbox::User="$(id -un)" "${missing[@]}")
    for package in "$staging"/packages/*.deb; do
        dpkg -x "$package" "$staging"
    done
    rm -r "$staging/packages"
    rm -rf "$DEBIAN_RUST"
    mv "$staging" "$DEBIAN_RUST"
}

# cargo_for TARGET panic_abort|panic_unwind COMMAND ARGUMENTS...
# Debian ships the standard library's source, from which its cargo builds a missing target.
cargo_for() {
    local target=$1 panic=$2 command=$3 libraries features=
    shift 3
    if has_target "$target"; then
        cargo "$command" --target "$target" "$@"
        return
    fi
    [[ -e $DEBIAN_RUST/usr/bin/cargo-clippy ]] || unpack_debian_rust "$target"
    [[ $panic == panic_unwind ]] && features=panic-unwind
    libraries=$DEBIAN_RUST/usr/lib/$(gcc -print-multiarch):$DEBIAN_RUST/usr/lib
    PATH=$DEBIAN_RUST/usr/bin:$PATH LD_LIBRARY_PATH=$libraries RUSTC_BOOTSTRAP=1 \
        cargo "$command" --target "$target" -Zbuild-std="std,$panic" -Zbuild-std-features="$features" "$@"
}
