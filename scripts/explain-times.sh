#!/usr/bin/env bash
# Times the slowest searches behind explanations, loading included: the best of RUNS runs, in seconds.
#
# SUITE is a folder that has fhkb.ttl, which is inconsistent, and uberon.ofn.
set -euo pipefail
suite=${1:?usage: explain-times.sh SUITE}
otus=${OTUS:-target/release/otus}
TIMEFORMAT=%R

# Exit status 1 is the answer "no", which is what `why-not` has to say.
measure() {
  local name=$1 times
  shift
  times=$(for _ in $(seq "${RUNS:-3}"); do
    { time "$otus" "$@" >/dev/null 2>&1 || [ $? -eq 1 ]; } 2>&1 || exit
  done) || { echo "failed: $otus $*" >&2; exit 1; }
  printf '%s\t%s\n' "$name" "$(sort -n <<<"$times" | head -1)"
}

measure 'ten justifications on fhkb' explain "$suite/fhkb.ttl" --limit 10
measure 'ten repairs on fhkb' repair "$suite/fhkb.ttl" --limit 10
measure 'why not on uberon: heart' why-not "$suite/uberon.ofn" "heart SubClassOf 'bone element'"
measure 'why not on uberon: long bone' why-not "$suite/uberon.ofn" "'long bone' SubClassOf 'limb bone'"
