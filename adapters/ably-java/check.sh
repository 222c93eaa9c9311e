#!/bin/sh
# Lints the Java driver.
set -eu
cd "$(dirname "$0")/driver"
mvn --batch-mode --quiet checkstyle:check
