# shellcheck shell=bash disable=SC2016,SC2154
# cdrecord into the simulator, which takes data as fast as it comes, and syncs it at the end.
# shellcheck source=bench/discs.sh
. "$root/bench/discs.sh"

input "noise-$megabytes" noise "$megabytes"
"$weft" disc build "$inputs/noise-$megabytes" -o image.iso --parity 0 >/dev/null
bytes=$(stat -c %s image.iso)
measure ours 3 '"$bin/cdrecord" -v dev=sim:disc,media=bd-r image.iso >>said 2>&1' 'rm -f disc disc.state'
agree 'the disc and the image' cmp -n "$bytes" disc image.iso
bare_write bare image.iso
report "Feeding a recorder $megabytes MB" '16x Blu-ray at 72 MB/s' "$((bytes / 72000))e-3" "$ours" 'write and sync' "$bare"
remark "Feeding a recorder: in three runs the FIFO was empty $(grep -ao '[0-9]* times empty' said | cut -d' ' -f1 | xargs) times," \
  "and its least fill was $(grep -ao 'min fill was [0-9]*%' said | cut -d' ' -f4 | xargs)."

# A FIFO can only stay full before a drive that takes time. This one takes a millisecond for each write.
rm disc disc.state
"$bin/cdrecord" -v dev=sim:disc,media=bd-r,delay=1 ts=512k fs=32m image.iso >paced 2>&1
remark "With delay=1 ts=512k fs=32m: $(grep -ao 'Average write speed.*' paced) Its $(grep -ao 'fifo was.*' paced)"
