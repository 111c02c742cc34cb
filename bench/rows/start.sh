# shellcheck shell=bash disable=SC2034,SC2154
# The embedded stack's start time and idle memory, beside those of the last release.
# shellcheck source=bench/stack.sh
. "$root/bench/stack.sh"
release=437c27b

# Memory that parts share counts once.
idle() {
  local pid
  sleep 5
  for pid in "$WEFT_HOME"/run/*.pid; do cat "/proc/$(<"$pid")/smaps_rollup"; done |
    awk '/^Pss:/ { all += $2 } /^Pss_Anon:/ { own += $2 } END { printf "%d MB, %d MB of it not mapped from files", all / 1024, own / 1024 }'
}

# Each archive has a file of flags until it is made.
await_archives() {
  local waited
  for ((waited = 0; $(compgen -G "$WEFT_HOME/cache/*/*.flags" | wc -l) > 0; waited++)); do
    ((waited < 600)) || fail "the class archives were not made."
    sleep 1
  done
}

# starts VARIABLE: sets it to the time of a start with all caches, and first to that of the first start.
starts() {
  measure first 1 start_weft
  await_archives
  "$weft" down >/dev/null
  start_weft
  await_archives
  measure "$1" 3 start_weft "'$weft' down >/dev/null"
  agree "the diagnosis" "$weft" doctor
}

released() {
  mkdir "$1"
  git -C "$root" archive $release | tar -x -C "$1"
}

no_archives=
input "weft-$release" released
weft=$inputs/weft-$release/weft WEFT_HOME=$PWD/released
WEFT_NO_BUILD='' "$weft" --version >/dev/null
starts theirs
"$weft" down >/dev/null

weft=$root/weft WEFT_HOME=$PWD/home
starts ours
report "\`weft up\`, with its caches" "Release $release" "$theirs" "$ours"
remark "\`weft up\` takes $first s the first time. The idle stack holds $(idle)." \
  "Its class archives take $(du -sm "$WEFT_HOME/cache" | cut -f1) MB of disk."
