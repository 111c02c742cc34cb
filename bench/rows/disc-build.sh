# shellcheck shell=bash disable=SC2016,SC2154
# An image with parity, from a folder. Only Weft reads it back.
# shellcheck source=bench/discs.sh
. "$root/bench/discs.sh"
needs dvdisaster dvdisaster

half=$((megabytes / 2))
input "noise-$half" noise "$half"
tree=$inputs/noise-$half
measure theirs 1 'xorriso -md5 on -outdev theirs.iso -map "$tree" / 2>xorriso.log && rs02 theirs.iso'
rm theirs.iso
measure ours 3 '"$weft" disc build "$tree" -o ours.iso >/dev/null' 'rm -f ours.iso'
bare_write bare ours.iso
agree 'the files' holds ours.iso "$tree"
dvdisaster -i ours.iso -t >verdict 2>&1
agree 'the parity' grep -q 'good image' verdict
report "\`weft disc build\` of $half MB with 20% parity" 'xorriso -md5 on, dvdisaster -mRS02' "$theirs" "$ours" \
  'write and sync' "$bare"
