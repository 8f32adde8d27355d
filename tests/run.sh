#!/usr/bin/env bash
# Installs what the tests need, then runs the linters and the tests.
#   tests/run.sh          everything that CI runs
#   tests/run.sh --long   also the long runs in ngspice, which take hours
#   tests/run.sh --race   the tests under the race detector, which needs a C compiler
set -euo pipefail
cd "$(dirname "$0")/.."
. tests/setup-lib.sh

flags=(-timeout 20m)
case "${1:-}" in
  "") ;;
  --long) export OSCGEN_LONG=1 && flags=(-timeout 24h -v) ;;
  --race) export OSCGEN_BUILD_FLAGS=-race GORACE=atexit_sleep_ms=0 && flags=(-timeout 2h -race) ;;
  *) echo "usage: tests/run.sh [--long|--race]" >&2 && exit 2 ;;
esac

need ngspice ngspice
for setup in veriloga kits xschem browser slurm models; do
  bash "tests/setup-$setup.sh"
done

lint_version=v2.15.0
lint="$cache/golangci-lint-$lint_version/golangci-lint"
[ -x "$lint" ] || GOBIN="${lint%/*}" go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$lint_version"

unformatted=$(gofmt -l .)
[ -z "$unformatted" ] || { echo "run gofmt on: $unformatted" >&2 && exit 1; }
go vet ./...
"$lint" run ./...
(cd behavioral/internal/kernel/gen && "$lint" run .)
bash tests/lint-python.sh
GOARCH=arm64 go build ./...
bash tests/kernels.sh

go test "${flags[@]}" ./...
