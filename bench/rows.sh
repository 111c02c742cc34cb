# shellcheck shell=bash disable=SC2034
# What a file in rows/ can use. It runs in an empty folder of its own, with these variables:
#   root    the checkout                  weft   the launcher
#   bin     Weft's classic commands       cssc   CSSC's commands
#   shared  the outside data              inputs files that rows share, made once by `input`

fail() {
  echo "bench: $*" >&2
  exit 1
}

# needs PROGRAM DEBIAN_PACKAGE
needs() {
  command -v "$1" >/dev/null || fail "$1 is missing. Install Debian's package $2."
}

# input NAME COMMAND...: has COMMAND make the path given as its last argument, unless $inputs/NAME exists.
input() {
  local path=${inputs:?}/$1
  shift
  [[ -e $path ]] && return
  rm -rf "$path.part"
  "$@" "$path.part"
  mv "$path.part" "$path"
  sync -f "$path"
}

# measure VARIABLE RUNS COMMAND [BEFORE]: sets VARIABLE to the median seconds of the shell COMMAND.
# BEFORE runs ahead of each run, untimed. So does a sync, so that no run pays for another's writes.
measure() {
  local measured_run measured_start measured_times=()
  for ((measured_run = 0; measured_run < $2; measured_run++)); do
    eval "${4:-}"
    sync -f .
    measured_start=${EPOCHREALTIME/[.,]/}
    eval "$3" || fail "this failed: $3"
    measured_times+=($((${EPOCHREALTIME/[.,]/} - measured_start)))
  done
  printf -v "$1" %s "$(printf '%s\n' "${measured_times[@]}" | sort -n |
    awk '{ micros[NR] = $1 } END { printf "%.4f", micros[int((NR + 1) / 2)] / 1e6 }')"
}

# peak VARIABLE PROGRAM ARGUMENTS...: sets VARIABLE to the program's greatest resident size, in MB.
peak() {
  /usr/bin/time -f %M -o peak.kb "${@:2}" >/dev/null 2>peak.err || fail "this failed: ${*:2}: $(tail -3 peak.err)"
  printf -v "$1" %s $(($(<peak.kb) / 1024))
}

# agree WHAT COMMAND...: ends the row unless COMMAND, which compares the two results, succeeds.
agree() {
  "${@:2}" >&2 || fail "Weft and its peer disagree: $1"
}

# same WHAT COMMAND COMMAND: ends the row unless both shell commands succeed, and print the same something.
same() {
  local first second
  first=$(mktemp -p "${work:?}") second=$(mktemp -p "$work")
  eval "$2" >"$first" 2>"$first.err" || fail "this failed: $2"
  eval "$3" >"$second" 2>"$first.err" || fail "this failed: $3"
  agree "$1" test -s "$first"
  agree "$1" cmp "$first" "$second"
  rm "$first" "$second" "$first.err"
}

# report WORK PEER PEER_SECONDS WEFT_SECONDS [LIMIT LIMIT_SECONDS]
# LIMIT names the bare reading, hashing or syncing.
report() {
  awk -v work="$1" -v peer="$2" -v theirs="$3" -v ours="$4" -v limit="${5:-}" -v bare="${6:-0}" \
    -v average="$(cut -d' ' -f1 /proc/loadavg)" 'BEGIN {
      ratio = theirs >= ours ? sprintf("%.2fx faster", theirs / ours) : sprintf("%.2fx slower", ours / theirs)
      printf "| %s | %s, %.3f s | %.3f s | %s | %s | %s |\n", work, peer, theirs, ours, ratio,
        limit == "" ? "" : sprintf("%.1fx %s", ours / bare, limit), average
    }' >&3
}

# remark TEXT: a figure that has no peer.
remark() {
  echo "$*" >>"${remarks:?}"
}
