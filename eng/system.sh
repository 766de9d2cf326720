# shellcheck shell=sh
# Finds and installs what the system lacks. Sourced by ./clapper, ./test and .ci/run; all its output goes to stderr.

say() {
    printf 'clapper: %s\n' "$*" >&2
}

has() {
    command -v "$1" >/dev/null 2>&1
}

known_libraries=$({ /sbin/ldconfig -p || ls /usr/lib /lib; } 2>/dev/null)

has_library() {
    case "$known_libraries" in
        *"$1.so."*) return 0 ;;
        *) return 1 ;;
    esac
}

# Prints the libraries that the player needs and the system lacks.
missing_libraries() {
    for library in libavformat libavfilter libswscale libswresample libass libopenal libssl \
        libGL libEGL libX11 libXext libXcursor libXi libXfixes libXrandr libXss; do
        has_library "$library" || printf '%s ' "$library"
    done
}

# Prints the package that holds a library. Any other name is a Debian package already.
package_of() {
    case "$1:$2" in
        # These are named after their version.
        apt-get:libavformat | apt-get:libavfilter | apt-get:libswscale | apt-get:libswresample | apt-get:libass)
            apt-cache pkgnames "$2" | grep -E "^$2[0-9]+\$" | sort -V | tail -n 1 ;;
        apt-get:libssl) echo openssl ca-certificates ;;
        apt-get:libX11) echo libx11-6 ;;
        apt-get:libXext | apt-get:libXi) echo "${2}6" | tr X x ;;
        apt-get:libXfixes) echo libxfixes3 ;;
        apt-get:libXrandr) echo libxrandr2 ;;
        apt-get:libGL) echo libgl1 libgl1-mesa-dri ;;
        apt-get:libopenal | apt-get:libEGL | apt-get:libX*) echo "${2}1" | tr '[:upper:]' '[:lower:]' ;;
        *) echo "$2" ;;
    esac
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    elif has sudo; then
        sudo "$@"
    else
        say "that needs root, and there is no sudo"
        return 1
    fi
}

# Installs libraries and Debian packages, saying so first.
install_packages() {
    if ! has apt-get; then
        say "this system has no apt-get, the only package manager that this script knows. Please install: $*"
        say "the libraries are in FFmpeg 5.1 to 7.1, libass, OpenAL Soft, OpenSSL, Mesa and the X11 client libraries"
        return 1
    fi

    say "installing with apt-get: $*"
    as_root apt-get -qq -o DPkg::Lock::Timeout=300 update >&2 </dev/null || say "the package lists could not all be updated"
    packages=$(for name in "$@"; do package_of apt-get "$name"; done)

    # shellcheck disable=SC2086 # Package names hold no spaces.
    if ! output=$(as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -y -o DPkg::Lock::Timeout=300 install --no-install-recommends $packages 2>&1 </dev/null); then
        printf '%s\n' "$output" | tail -n 20 >&2
        say "that failed. Please run as root: apt-get install $(echo "$packages" | tr '\n' ' ')"
        return 1
    fi
    known_libraries=$(/sbin/ldconfig -p)
}

# Installs those Debian packages that are not there yet.
require_packages() {
    absent=$(for name in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null)" = installed ] || printf '%s ' "$name"
    done)

    # shellcheck disable=SC2086 # Package names hold no spaces.
    [ -z "$absent" ] || install_packages $absent
}

# Lets the SDK, and the programs that it builds, run however .NET was installed.
use_dotnet() {
    if ! has dotnet; then
        say "the .NET 10 SDK is needed, and dotnet is not on the PATH"
        return 1
    fi
    if [ -z "${DOTNET_ROOT:-}" ]; then
        DOTNET_ROOT=$(readlink -f "$(command -v dotnet)")
        export DOTNET_ROOT="${DOTNET_ROOT%/*}"
    fi
    export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

    # IronPython asks for a named culture, which .NET without ICU refuses unless told not to.
    has_library libicuuc || export DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1 DOTNET_SYSTEM_GLOBALIZATION_PREDEFINED_CULTURES_ONLY=0
}
