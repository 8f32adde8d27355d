#!/usr/bin/env bash
# Times oscgen beside dwave-samplers, OpenJij and CaDiCaL, which it
# installs first. It takes a quarter of an hour of CPU time, and needs Linux.
#   OSCGEN_INSTANCES=FOLDER tests/benchmark.sh [--tables best first sat] [--seed N] [--budget SECONDS]
set -euo pipefail
: "${OSCGEN_INSTANCES:?name the folder of the public instances in OSCGEN_INSTANCES}"
tests=$(dirname "$0")
# shellcheck source=tests/setup-lib.sh
source "$tests/setup-lib.sh"

need cadical cadical
python_environment peers dwave-samplers==1.8.0 dimod==0.12.24 openjij==0.12.3

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
go build -C "$tests/.." -o "$folder/oscgen" ./cmd/oscgen
OMP_NUM_THREADS=1 "$cache/peers/bin/python" -B "$tests/benchmark.py" "$folder/oscgen" "$OSCGEN_INSTANCES" "$@"
