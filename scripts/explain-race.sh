#!/usr/bin/env bash
# Times ten justifications of each goal, by Otus and then by a peer, loading apart.
#
# SUITE is a folder whose cases.tsv has rows of name, "explain", ontology and goal file. PEER is a
# command that takes ONTOLOGY GOAL LIMIT and prints "#seconds", a tab and its time. A peer that gives
# no time within PATIENCE seconds, loading included, is listed but left out of the mean.
set -euo pipefail
suite=${1:?usage: explain-race.sh SUITE PEER...}
shift
otus=${OTUS:-target/release/otus}

seconds() { awk -F'\t' -v name="$1" '$1 == name { print $2 }'; }

printf 'case\totus\tpeer\tratio\n'
awk -F'\t' '$2 == "explain" { print $1, $3, $4 }' "$suite/cases.tsv" | grep -E "${ONLY:-.}" |
  while read -r name ontology goal; do
    ours=$("$otus" explain "$suite/$ontology" --goals "$suite/$goal" --limit 10 --timings 2>&1 >/dev/null |
      seconds explain)
    theirs=$(timeout "${PATIENCE:-60}" "$@" "$suite/$ontology" "$suite/$goal" 10 </dev/null | seconds '#seconds') || true
    printf '%s\t%s\t%s\n' "$name" "$ours" "$theirs"
  done |
  awk -F'\t' -v OFS='\t' '
    $3 == "" { print $1, $2, "none", ""; next }
    { print $1, $2, $3, sprintf("%.1f", $3 / $2); logs += log($3 / $2); count++ }
    END { if (count) printf "geometric mean of %d ratios\t%.1f\n", count, exp(logs / count) }'
