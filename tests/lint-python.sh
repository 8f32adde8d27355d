#!/usr/bin/env bash
# Checks the style and the types of the Python in tests/.
set -euo pipefail
cd "$(dirname "$0")"
# shellcheck source=tests/setup-lib.sh
source setup-lib.sh

python_environment python-lint ruff==0.17.7 mypy==2.4.1
PATH="$cache/python-lint/bin:$PATH"
ruff check --no-cache --line-length 130 --select E,F,I,B,UP,ANN ./*.py ../docs/*.py ../docs/walkthrough/*.py
ruff format --no-cache --line-length 130 --check ./*.py ../docs/*.py ../docs/walkthrough/*.py
# The peers are installed only for the benchmark.
mypy --strict --ignore-missing-imports --cache-dir "$cache/mypy" ./*.py ../docs/*.py ../docs/walkthrough/*.py
