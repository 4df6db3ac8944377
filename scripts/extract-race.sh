#!/usr/bin/env bash
# Times each method of `otus extract` beside `robot extract`, from start to exit, as the best of
# RUNS runs (3). Each FILE is followed by its LIST of terms, and must have its imports at hand.
set -euo pipefail
jar=${1:?usage: extract-race.sh ROBOT_JAR FILE LIST [FILE LIST]...}
shift
otus=${OTUS:-target/release/otus}
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

seconds() {
  local TIMEFORMAT=%R
  for _ in $(seq "${RUNS:-3}"); do
    { time "$@" >"$scratch/log" 2>&1; } 2>&1 || { cat "$scratch/log" >&2; return 1; }
  done | sort -n | sed -n 1p
}

printf 'file\tmethod\totus\trobot\tratio\n'
while [ $# -gt 0 ]; do
  file=$1 list=${2:?each FILE needs a LIST}
  shift 2
  for method in bot top star mireot; do
    [ $method = mireot ] && terms=--lower-terms || terms=--term-file
    ours=$(seconds "$otus" extract "$file" --method $method --terms "$list" --output "$scratch/otus.ofn")
    theirs=$(seconds java -jar "$jar" extract --input "$file" --method $method $terms "$list" --output "$scratch/robot.ofn")
    printf '%s\t%s\t%s\t%s\n' "$(basename "$file")" $method "$ours" "$theirs"
  done
done |
  awk -F'\t' -v OFS='\t' '
    { print $0, sprintf("%.1f", $4 / $3); logs += log($4 / $3) }
    END { if (NR) printf "geometric mean of %d ratios\t%.1f\n", NR, exp(logs / NR) }'
