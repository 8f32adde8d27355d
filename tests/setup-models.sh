#!/usr/bin/env bash
# Installs the Python libraries whose files the readers are tested against. Running it again changes nothing.
set -euo pipefail
# shellcheck source=tests/setup-lib.sh
source "$(dirname "$0")/setup-lib.sh"

python_environment python-models dimod==0.12.24 highspy==1.16.1 networkx==3.6.1 numpy==2.4.6 pandas==3.1.2 pydot==4.0.1 scipy==1.17.1
