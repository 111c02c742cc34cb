# shellcheck shell=bash disable=SC2016,SC2154
# Time and memory of `weft disc build`, with its parity, at ten times the bytes and ten times the files.
# shellcheck source=bench/discs.sh
. "$root/bench/discs.sh"

# grow FOLDER COUNT UNIT
grow() {
  measure seconds 1 "peak memory '$weft' disc build '$1' -o ours.iso"
  rm ours.iso
  remark "$(awk -v count="$2" -v unit="$3" -v seconds="$seconds" -v memory="$memory" 'BEGIN {
    printf "Growth, weft disc build of %d %s: %.2f s and %d MB at the peak; for each thousand, %.3f s and %.1f MB.",
      count, unit, seconds, memory, seconds * 1000 / count, memory * 1000 / count }')"
}

for count in $((megabytes / 10)) "$megabytes"; do
  input "noise-$count" noise "$count"
  grow "$inputs/noise-$count" "$count" MB
done
for count in 20000 200000; do
  input "small-$count" small_files "$count"
  grow "$inputs/small-$count" "$count" files
done
