#!/usr/bin/env bash
# Installs the Debian packages that the slow tests need. Elsewhere it lists them.
set -euo pipefail

missing=()
need() {
    local package=$1
    shift
    "$@" >/dev/null 2>&1 || missing+=("$package")
}

need gcc command -v gcc
need g++ command -v g++ # also brings the C library's headers
need gcc-arm-none-eabi command -v arm-none-eabi-gcc
need qemu-system-arm command -v qemu-system-arm
need gcc-riscv64-unknown-elf command -v riscv64-unknown-elf-gcc
need qemu-system-misc command -v qemu-system-riscv32
need gcc-avr command -v avr-gcc
need avr-libc avr-gcc -mmcu=atmega328p -E -include avr/io.h -x c /dev/null
need simavr command -v simavr
need ghdl command -v ghdl
need iverilog command -v iverilog
need yosys command -v yosys
need nextpnr-ice40 command -v nextpnr-ice40
need ngspice command -v ngspice
need make command -v make
need cmake command -v cmake
need ninja-build command -v ninja
need python3-scipy "${FILTERGEN_PYTHON:-/usr/bin/python3}" -c 'import scipy'
need python3-mpmath "${FILTERGEN_PYTHON:-/usr/bin/python3}" -c 'import mpmath'
need chromium command -v chromium
need fonts-dejavu-core test -d /usr/share/fonts/truetype/dejavu
need bsdutils command -v script
need python3-jsonschema "${FILTERGEN_PYTHON:-/usr/bin/python3}" -c 'import jsonschema'
need alsa-utils test -f /usr/share/sounds/alsa/Front_Center.wav

if [ ${#missing[@]} -gt 0 ]; then
    if ! command -v apt-get >/dev/null; then
        echo "The tests need the equivalents of these Debian packages: ${missing[*]}" >&2
        exit 3
    fi
    as_root=(env DEBIAN_FRONTEND=noninteractive)
    [ "$(id -u)" -eq 0 ] || as_root=(sudo "${as_root[@]}")
    echo "Installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi
