#!/bin/sh
# Lints the Java driver.
set -eu
cd "$(dirname "$0")/driver"
# The run is short, so start-up matters more than peak speed.
MAVEN_OPTS="-XX:TieredStopAtLevel=1 ${MAVEN_OPTS:-}" mvn --batch-mode --quiet checkstyle:check
