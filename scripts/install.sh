# shellcheck shell=bash
# Functions that install what is missing, or say what to install. Source this from the root.

fail() {
    echo "error: $*" >&2
    exit 1
}

has() {
    command -v "$1" >/dev/null
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    else
        has sudo || fail "run this as root first: $*"
        sudo "$@"
    fi
}

# debian_update ADVICE: reads the lists of packages, or fails with the advice on a system that has
# no apt.
debian_update() {
    has apt-get || fail "$1"
    # One unreachable source fails the update, and may well not be the one with our packages.
    as_root apt-get update -qq || true
}

# debian_install ADVICE PACKAGE...: installs the packages, or fails with the advice.
debian_install() {
    local advice=$1
    shift
    echo "installing $*" >&2
    debian_update "$advice"
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --yes --no-install-recommends "$@"
}

# debian_packages ADVICE PACKAGE...: as debian_install, for those that are not installed yet.
debian_packages() {
    local advice=$1 package absent=()
    shift
    for package; do
        [[ $(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            absent+=("$package")
    done
    ((${#absent[@]} == 0)) || debian_install "$advice" "${absent[@]}"
}

# Any Vulkan driver will do. macOS and Windows always have an adapter.
install_adapter() {
    [[ $(uname) == Linux && -z ${VK_DRIVER_FILES:-}${VK_ICD_FILENAMES:-} ]] || return 0
    local folder
    for folder in /usr/share /usr/local/share /etc; do
        if compgen -G "$folder/vulkan/icd.d/*.json" >/dev/null; then return 0; fi
    done
    debian_install "the tests need a Vulkan driver. With no GPU, install lavapipe: it is \
mesa-vulkan-drivers on Fedora and vulkan-swrast on Arch" mesa-vulkan-drivers libvulkan1
}

install_tint() {
    { has node && has npm; } ||
        debian_install "the tests need Node.js and npm, to run Tint" nodejs npm
    # npm writes the file on the left at the end of an installation.
    if [[ ui-tests/tint/node_modules/.package-lock.json -ot ui-tests/tint/package-lock.json ]]; then
        npm ci --prefix ui-tests/tint --include=dev --no-audit --no-fund --loglevel=error
    fi
}

# Some tests open a window or a browser, and Chromium brings SwiftShader.
install_window_and_browser() {
    [[ $(uname) == Linux ]] || return 0
    # winit loads these libraries when it opens a window.
    local library libraries missing=
    libraries=$(PATH=$PATH:/sbin ldconfig -p)
    for library in libxkbcommon-x11 libXcursor libXi libX11-xcb; do
        [[ $libraries == *$library.so* ]] || missing=1
    done
    { has Xvfb && [[ -z $missing ]]; } ||
        debian_install "the tests need Xvfb and the X11 client libraries" \
            xvfb libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1
    install_chromium
}

install_chromium() {
    has chromium || debian_install "the tests need Chromium as \`chromium\`, and the path of its \
vk_swiftshader_icd.json in SWIFTSHADER_ICD" chromium
}

install_linters() {
    has shellcheck || debian_install "install ShellCheck" shellcheck
    { cargo fmt --version && cargo clippy --version; } >/dev/null 2>&1 ||
        rustup component add rustfmt clippy
}

# Every feature but `wgpu-30`, which would take the place of the newest wgpu.
# shellcheck disable=SC2034 # It is for the scripts that source this one.
features=--features=checked,glam,hot-reload,inspect,mint
