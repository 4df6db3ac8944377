#!/usr/bin/env bash
# Times `otus check --rules obo` and `robot report` on each FILE, from start to end, and counts the
# pairs of a check and a term that only one of them reports. Those pairs go to standard error.
#
# All imports must be at hand, or ROBOT will try to download them. Otus's time is the median of three
# runs, and includes reasoning, which ROBOT's does not.
set -euo pipefail
jar=${1:?usage: report-race.sh ROBOT_JAR FILE...}
shift
otus=${OTUS:-target/release/otus}
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
unzip -p "$jar" report_profile.txt >"$work/profile.txt"
export LC_ALL=C.UTF-8
TIMEFORMAT=%R

# Prints the seconds that a command takes. Finding a problem is no failure here.
seconds() { { time "$@" >"$work/out" 2>"$work/err" || [ $? = 1 ]; } 2>&1; }

# ROBOT shortens IRIs, so only their last parts are compared. Blank nodes are passed over, and
# so is invalid_entity_uri, whose findings ROBOT counts but leaves out of its table.
pairs() {
  awk -F'\t' 'NR == FNR { known[$2]; next }
    $2 in known && $2 != "invalid_entity_uri" && $3 !~ /^(_:|blank node)/ {
      sub(/.*[\/#:_]/, "", $3); print $2, $3
    }' "$work/profile.txt" "$1" | sort -u
}

printf 'file\totus\trobot\tratio\tpairs\tdifferent\n'
for file; do
  ours=$(for _ in 1 2 3; do
    seconds "$otus" check "$file" --profile "$work/profile.txt" --format tsv
  done | sort -n | sed -n 2p)
  pairs "$work/out" >"$work/ours"
  rm -f "$work/report.tsv"
  theirs=$(seconds java -jar "$jar" report --input "$file" --fail-on none --output "$work/report.tsv")
  pairs "$work/report.tsv" >"$work/theirs"
  comm -3 "$work/ours" "$work/theirs" | sed 's/^\t/only ROBOT: /; t; s/^/only Otus: /' >"$work/different"
  cat "$work/different" >&2
  printf '%s\t%s\t%s\t%s\t%s\t%s\n' "$(basename "$file")" "$ours" "$theirs" \
    "$(awk "BEGIN { printf \"%.1f\", $theirs / $ours }")" "$(wc -l <"$work/theirs")" "$(wc -l <"$work/different")"
done
