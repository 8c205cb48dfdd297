#!/usr/bin/env bash
# Cuts the page's two fonts down to the characters that it uses. Needs PyPI's fonttools and brotli.
# Usage: fonts.sh INTER_VARIABLE_ROMAN STIX_TWO_MATH
set -euo pipefail
out="$(dirname "$0")/../www/fonts"
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

readonly GREEK=391-3A9,3B1-3C9,3D5,3F5
readonly SCRIPTS=2070,2074-207F,2080-208E

pyftsubset "$1" --output-file="$scratch/inter.ttf" --layout-features=kern,tnum \
  --unicodes="20-7E,A0-FF,$GREEK,$SCRIPTS,2009,2013,2014,2016,2018,2019,201C,201D,2026,202F,2032,2033,2190-2193,2202,2207,2212,221A,221E,222B,2248,2260,2264,2265"
fonttools varLib.instancer --quiet "$scratch/inter.ttf" wght=400:700 -o "$scratch/range.ttf"
pyftsubset "$scratch/range.ttf" --unicodes='*' --layout-features='*' --flavor=woff2 --output-file="$out/inter.woff2"

readonly ITALIC=1D434-1D467,210E,1D6FC-1D71B,1D6E5,1D6F1,1D6FA BOLD=1D41B,1D427,1D42E,1D431
readonly SIGNS=A0,AC,AF,B1,B7,D7,2C6,302,303,304,338,2016,2026,2032-2034,203E,2057,2061-2063,2113,211D,2190,2192,21A6,21D2,21D4,2200,2202,2203,2207,2208,2209,2211,2212,2216,2218,221A,221D,221E,2223,2225,2227-222B,222E,223C,2248,2260,2261,2264,2265,226A,226B,2272,2282,2284,22A4,22A5,22C5,22EF,2308-230B,27E8,27E9,27F9
pyftsubset "$2" --unicodes="20-7E,$GREEK,$ITALIC,$BOLD,$SIGNS" --layout-features=ssty,dtls --no-hinting \
  --flavor=woff2 --output-file="$out/math.woff2"
