#!/bin/sh
# Made by comb. Run it with sh, in the directory where comb ran.
# It rebuilds each s-file beside the old one, which it replaces only after
# every revision that stays has been read back and compared.
LC_ALL=C
export LC_ALL
unset CDPATH
status=0
control=$(printf '\001')

refuse() {
  printf 'comb: %s: %s; it was left as it is\n' "$name" "$1" >&2
  exit 1
}

# Runs a command, and shows what it says only if it fails.
quietly() {
  "$@" </dev/null 2>"$work/log" && return
  cat "$work/log" >&2
  refuse "this failed: $*"
}

in_scratch() (
  cd "$work" && exec "$@"
)

has_digest() {
  [ "$(sha256sum <"$1")" = "$2  -" ]
}

# Takes the z-file of $file, as every command that writes an s-file does.
take_lock() {
  leaf=${file##*/}
  wanted=${file%/*}/z.${leaf#s.}
  (set -C && echo $$ >"$wanted") 2>/dev/null || refuse "cannot create the lock $wanted"
  link_lock=$lock lock=$wanted
  [ ! -s "${file%/*}/p.${leaf#s.}" ] || refuse "it is being edited; run delta or unget first"
}

# A v6 revision's checksum is that of its lines in the body, so encoding changes it.
encoded_checksum() {
  rm -f "$work/s.SUM"
  quietly in_scratch admin -b -iCOMB s.SUM >&2
  sed "1,/^${control}I/d;\$d" "$work/s.SUM" >"$work/lines" || refuse "cannot write $work/lines"
  sum=$(checksum "$work/lines")
}

# Checks each revision in to $work/s.COMB, under whatever SID comes next.
# Lists each one's old serial, new predecessor and any new checksum in $work/kept.
rebuild() {
  summed=$(sed -n "/^${control}u/q;/^${control}S s /{p;q;}" "$file")
  while read -r sid serial parent base digest; do
    quietly get -s -k -p -a"$serial" "$file" >"$work/COMB"
    has_digest "$work/COMB" "$digest" || refuse "get gave the wrong content for $sid"
    sum=
    if [ "$body" = encoded ] && [ -n "$summed" ]; then encoded_checksum; fi
    echo "$serial $parent $sum" >>"$work/kept" || refuse "cannot write $work/kept"
    if [ "$base" != - ]; then
      quietly in_scratch get -s -e -g -r"$base" s.COMB
      quietly in_scratch delta -s -ycomb s.COMB
    elif [ "$body" = encoded ]; then
      quietly in_scratch admin -b -iCOMB s.COMB
    else
      quietly in_scratch admin -iCOMB s.COMB
    fi
  done <"$work/plan"
}

# Prints the old header from its second line, with only the deltas that stay,
# renumbered, and with the line counts of the new body.
header() {
  awk -v body="$body" '
    FNR == 1 { part++ }
    part == 1 { serial[$1] = FNR; parent[$1] = $2; sum[$1] = $3; next }
    part == 2 {
      if (/^\001s/) line = $0
      if (/^\001d/) counts[$(NF - 1)] = line
      next
    }
    FNR == 1 { next }
    /^\001u/ { past = 1 }
    !past && /^\001d/ {
      old = $(NF - 1) + 0
      stays = $2 != "R" && (old in serial)
      if (stays) {
        print counts[serial[old]]
        sub(/ [0-9]+ [0-9]+ *$/, " " serial[old] " " parent[old])
      }
    }
    !past && /^\001S s / && sum[old] != "" { $0 = "\001S s " sum[old] }
    !past { if (stays && !/^\001[sixg]/) print; next }
    body == "encoded" && /^\001f e/ { $0 = "\001f e 1"; flagged = 1 }
    body == "encoded" && /^\001t/ && !flagged { print "\001f e 1" }
    { print }
    /^\001T/ { exit }
  ' "$work/kept" "$work/counts" - <"$file"
}

# Not admin -z, since some versions of it rewrite the rest of the header too.
checksum() {
  od -An -v -td1 "$1" | awk '
    { for (at = 1; at <= NF; at++) sum += $at }
    END { printf "%05d", (sum % 65536 + 65536) % 65536 }
  '
}

assemble() {
  new=$work/s.NEW
  {
    sed "/^${control}u/q" "$work/s.COMB" >"$work/counts" &&
      header >"$work/rest" &&
      sed "1,/^${control}T/d" "$work/s.COMB" >>"$work/rest" &&
      sed -E "s/^(.[hH](V6,sum=)?) *[0-9]+/\\1$(checksum "$work/rest")/;q" "$file" >"$new" &&
      cat "$work/rest" >>"$new"
  } || refuse "cannot write $new"
  quietly val "$new" >&2
}

verify() {
  serial=0
  while read -r sid _ _ _ digest; do
    serial=$((serial + 1))
    quietly get -s -k -p -a"$serial" "$new" >"$work/COMB"
    has_digest "$work/COMB" "$digest" || refuse "$sid came out differently"
  done <"$work/plan"
}

# Prints the name, the 512-byte blocks after and before, and the saving.
measure() {
  before=$((($(wc -c <"$file") + 511) / 512))
  after=$((($(wc -c <"$new") + 511) / 512))
  printf '%s\t%d\t%d\t%d%%\n' "$name" $after $before $((100 * (before - after) / before))
}

replace() {
  quietly chmod "$(stat -c %a "$file")" "$new"
  quietly sync "$new"
  quietly mv -f "$new" "$file"
  sync "${file%/*}/"
}

# comb_file replace|measure S-FILE text|encoded SHA-256
# Its input has a line for each revision that stays: the SID, the old serial,
# the new predecessor, that one's SID in s.COMB, and the content's SHA-256.
comb_file() (
  name=$2 body=$3 work='' lock='' link_lock=''
  trap 'rm -rf ${work:+"$work"} ${lock:+"$lock"} ${link_lock:+"$link_lock"}' EXIT
  trap 'exit 1' HUP INT TERM
  case $name in
    /*) file=$name ;;
    *) file=./$name ;;
  esac
  [ -r "$file" ] || refuse "it cannot be read from this directory"
  place=${TMPDIR:-/tmp}
  if [ "$1" = replace ]; then
    take_lock
    if [ -L "$file" ]; then
      file=$(readlink -f "$file")
      take_lock
    fi
    [ "$(stat -c %h "$file")" = 1 ] || refuse "it has hard links, which a change would part"
    place=${file%/*}
  fi
  has_digest "$file" "$4" || refuse "it has changed; run comb again"
  work=$(mktemp -d "$place/comb.XXXXXX") || refuse "cannot make a scratch directory"
  cat >"$work/plan" || refuse "cannot write $work/plan"
  rebuild
  assemble
  verify
  if [ "$1" = replace ]; then replace; else measure; fi
)
