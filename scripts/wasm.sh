# shellcheck shell=bash
# Functions that build for browsers, and that get the parts of Rust which rustup may lack.
# Source this from the root, after scripts/install.sh.

wasm_target=wasm32-unknown-unknown
# The examples that run in a page.
# shellcheck disable=SC2034 # The scripts that source this use it.
wasm_examples=(boids scene triangle)
# A folder of its own, because another compiler may fill it.
wasm_folder=$(mkdir -p "${CARGO_TARGET_DIR:-target}" && cd "${CARGO_TARGET_DIR:-target}" && pwd)/wasm
debian_rust=${XDG_CACHE_HOME:-$HOME/.cache}/ferroshade/rustc-web

has_wasm_target() {
    [[ -d $(rustc --print target-libdir --target $wasm_target) ]]
}

# unpack_debian_rust ADVICE: for a machine that cannot reach rustup's server. Debian's packages conflict
# with other Rusts, so they are unpacked and not installed. They hold the source of std.
unpack_debian_rust() (
    [[ ! -e $debian_rust/complete || ! -e $debian_rust/usr/bin/rust-analyzer ]] || return 0
    debian_update "$1"
    echo "unpacking Debian's rustc-web into $debian_rust" >&2
    rm -rf "$debian_rust"
    mkdir -p "$debian_rust"
    cd "$debian_rust" || exit
    std=$(apt-cache depends libstd-rust-web-dev | grep -o 'libstd-rust-web-[0-9.]\+' | sed -n 1p)
    llvm=$(apt-cache depends "$std" | grep -o 'libllvm[0-9]*' | sed -n 1p)
    apt-get -qq -o APT::Sandbox::User=root download rustc-web rust-web-analyzer rust-web-clippy \
        rust-web-src libstd-rust-web-dev "$std" "$llvm"
    for package in *.deb; do
        case $package in
        rust-web-src*)
            dpkg --fsys-tarfile "$package" | tar -x --wildcards './usr/src/*/library' ./usr/lib
            ;;
        *) dpkg --extract "$package" . ;;
        esac
        rm "$package"
    done
    debian_packages "Debian's rustc needs these" libedit2 libffi8 libxml2 libz3-4
    touch complete
)

# Has rustup install rust-analyzer, or else sets the variables by which the tests find Debian's.
install_analyzer() {
    if has rustup && rustup component add rust-analyzer rust-src 2>/dev/null; then return 0; fi
    unpack_debian_rust "run \`rustup component add rust-analyzer rust-src\`"
    local libraries=("$debian_rust"/usr/lib/*-linux-*) sources=("$debian_rust"/usr/src/*/library)
    export RUST_ANALYZER=$debian_rust/analyzer RUST_SRC_PATH=${sources[0]}
    printf '#!/bin/sh\nLD_LIBRARY_PATH="%s" exec "%s"\n' \
        "${libraries[0]}" "$debian_rust/usr/bin/rust-analyzer" >"$RUST_ANALYZER"
    chmod +x "$RUST_ANALYZER"
}

install_wasm() {
    has_wasm_target || [[ -e $debian_rust/complete ]] ||
        { has rustup && rustup target add $wasm_target; } ||
        unpack_debian_rust "add the target with \`rustup target add $wasm_target\`"
}

# cargo_wasm COMMAND ARGUMENT...: runs `cargo build` or `cargo clippy` for the browser.
cargo_wasm() (
    command=(cargo "$1")
    shift
    if ! has_wasm_target; then
        usr=$debian_rust/usr
        # Debian's rustc has no linker for wasm, and rustup's has.
        linker=$(rustc --print target-libdir)/../bin/rust-lld
        libraries=("$usr"/lib/*-linux-*)
        export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$linker RUSTC=$usr/bin/rustc
        export LD_LIBRARY_PATH=${libraries[0]} RUSTC_BOOTSTRAP=1 SYSROOT=$usr
        [[ ${command[1]} != clippy ]] || command=("$usr/bin/cargo-clippy" clippy)
        command+=("-Zbuild-std=std,panic_abort")
    fi
    "${command[@]}" --target $wasm_target --target-dir "$wasm_folder" "$@"
)

# As cargo_wasm, for the examples and the browser's tests. They are always selected together, so that
# their dependencies have one set of features and build once.
cargo_pages() {
    cargo_wasm "$1" --package ferroshade-examples --package ferroshade-test-browser-cases "${@:2}"
}

# make_page NAME HTML: fills $wasm_folder/site/NAME with the module that cargo_pages built under that
# name, the script `app.js` that loads it, and HTML as the index.
make_page() {
    local module=$wasm_folder/$wasm_target/debug/$1.wasm folder=$wasm_folder/site/$1
    if [[ $module -nt $folder/app_bg.wasm ]]; then
        cargo run --quiet --locked --manifest-path scripts/bindgen/Cargo.toml \
            --target-dir "$wasm_folder/bindgen" -- "$module" "$folder"
    fi
    cp "$2" "$folder/index.html"
}
