# shellcheck shell=bash disable=SC2016,SC2154
# Time and memory of dmake with nothing to do, at ten times the targets.
# shellcheck source=bench/makefiles.sh
. "$root/bench/makefiles.sh"

for count in 20000 200000; do
  built_tree "$count" "tree-$count"
  measure seconds 3 'peak memory "$bin/dmake" -q -C "tree-$count"'
  remark "$(awk -v count="$count" -v seconds="$seconds" -v memory="$memory" 'BEGIN {
    printf "Growth, dmake with nothing to do on %d targets: %.2f s and %d MB at the peak; for each thousand, %.3f s and %.1f MB.",
      count, seconds, memory, seconds * 1000 / count, memory * 1000 / count }')"
done
