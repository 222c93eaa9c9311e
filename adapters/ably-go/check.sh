#!/bin/sh
# Lints the Go driver.
set -eu
cd "$(dirname "$0")/driver"
unformatted=$(gofmt -l .)
if [ -n "$unformatted" ]; then
  echo "gofmt would change: $unformatted" >&2
  exit 1
fi
GOWORK=off CGO_ENABLED=0 go vet ./...
