# shellcheck shell=bash disable=SC2034,SC2154
# The embedded stack's start time and idle memory, without its class archives and with them.
# shellcheck source=bench/stack.sh
. "$root/bench/stack.sh"

# Memory that parts share counts once.
idle() {
  local pid
  sleep 5
  for pid in "$WEFT_HOME"/run/*.pid; do cat "/proc/$(<"$pid")/smaps_rollup"; done |
    awk '/^Pss:/ { all += $2 } /^Pss_Anon:/ { own += $2 } END { printf "%d MB, %d MB of it not mapped from files", all / 1024, own / 1024 }'
}

no_archives=
measure first 1 start_weft
before=$(idle)
for ((waited = 0; $(compgen -G "$WEFT_HOME/cache/*/*.jsa" | wc -l) < 6; waited++)); do
  ((waited < 600)) || fail "the class archives were not made."
  sleep 1
done
measure later 3 start_weft "'$weft' down >/dev/null"
after=$(idle)
agree "the diagnosis" "$weft" doctor
remark "\`weft up\` takes $first s the first time, and $later s later."
remark "The idle stack holds $before after its first start, and $after after a later one." \
  "Its class archives take $(du -sm "$WEFT_HOME/cache" | cut -f1) MB of disk."
