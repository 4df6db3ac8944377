#!/usr/bin/env bash
# Prints an ontology made of COUNT renamed copies of FILE, to measure how time and memory scale.
# FILE is in functional syntax, with one axiom a line and full IRIs for its own names.
set -euo pipefail
file=${1:?usage: copies.sh FILE COUNT}
count=${2:?usage: copies.sh FILE COUNT}

grep '^Prefix(' "$file"
echo 'Ontology('
for copy in $(seq "$count"); do
  grep -Ev '^(Prefix\(|Ontology\(|\)|#|$)' "$file" |
    sed -E "s|<http://|<http://copy$copy.|g; s|<http://copy$copy\.www\.w3\.org/|<http://www.w3.org/|g"
done
echo ')'
