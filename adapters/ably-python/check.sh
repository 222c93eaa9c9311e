#!/bin/sh
# Lints and type-checks the driver. The tools go into a virtual environment in the cache on first use.
set -eu
cd "$(dirname "$0")"

tools="ruff==0.17.8 mypy==2.5.0"
python=${UTS_PYTHON:-python3}
key=$({ echo "$tools"; "$python" --version; cat requirements.txt constraints.txt; } | cksum | cut -d' ' -f1)
environment=${UTS_CACHE_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/uts}/drivers/ably-python-check-$key

if [ ! -e "$environment/ready" ]; then
  echo "Installing $tools" >&2
  "$python" -m venv --clear "$environment"
  # shellcheck disable=SC2086
  "$environment/bin/python" -m pip install --quiet --disable-pip-version-check $tools -r requirements.txt -c constraints.txt
  touch "$environment/ready"
fi

"$environment/bin/ruff" check --no-cache
"$environment/bin/ruff" format --no-cache --check
"$environment/bin/mypy" --cache-dir "$environment/mypy-cache"
