#!/bin/sh
# Usage: make-secrets.sh FOLDER
# Writes the secrets of docker-compose.yml, a file for each. Those that exist are kept.
set -eu
cd "$1"

keep() { [ -s "$1" ] || { printf %s "$2" >"$1.new" && mv "$1.new" "$1"; }; }
random() { od -An -N24 -tx1 /dev/urandom | tr -d ' \n'; }

keep secret "$(random)"
keep admin-token "$(random)"
keep postgres-password "$(random)"
keep database-url "postgres://mailroll:$(cat postgres-password)@postgres:5432/mailroll"
