# shellcheck shell=bash disable=SC2154
# Everyday commands at a hundred times the files, and at ten times the changesets.
# WEFT_BENCH_FOLDERS, of 100 files each, makes the large project smaller.
# shellcheck source=bench/stack.sh
. "$root/bench/stack.sh"

folders=${WEFT_BENCH_FOLDERS:-2000}
start_weft

# project NAME FOLDERS: with a workspace, and 200 changesets.
project() {
  input "short-text-${2}00" text_tree "$2" 3
  # `weft import` would take as long again to check what is compared below.
  tar -C "$inputs/short-text-${2}00" -cf - . | curl -fsS -H "Authorization: Bearer $token" \
    -H 'Content-Type: application/x-tar' -X POST -T - "$api/projects/$1/import" >/dev/null
  checkins "$api/projects/$1" 8 25 >/dev/null
  "$weft" checkout "$1" "$1" >/dev/null
  agree "the tree of $1" diff -r -x .weft -x 'd[0-7]' "$1" "$inputs/short-text-${2}00"
}

change() {
  (cd "$1" && "$weft" edit d9/f9 >/dev/null && echo more >>d9/f9)
}

# times_in PROJECT PREFIX: sets PREFIX_checkin, PREFIX_log and PREFIX_board.
times_in() {
  measure "$2_checkin" 7 "(cd $1 && '$weft' checkin -m More d9/f9) >/dev/null" "change $1"
  measure "$2_log" 7 "(cd $1 && '$weft' log -n 20) >log"
  agree "the log of $1" test "$(grep -c '^changeset' log)" = 20
  agree "the file of $1" cmp "$1/d9/f9" <("$weft" cat --project "$1" d9/f9)
  curl -fsS -H "Authorization: Bearer $token" "${api%/api/v1}/?[1-50]" >/dev/null
  measure "$2_board" 21 "curl -fsS -H 'Authorization: Bearer $token' ${api%/api/v1}/ >board"
  agree "the dashboard" grep -q "$1" board
}

# compare PREFIX CASE
compare() {
  local kind before after
  local -A work=([checkin]="A one-file \`checkin\`" [log]="\`log -n 20\`" [board]="The dashboard")
  for kind in checkin log board; do
    before=small_$kind after=$1_$kind
    report "${work[$kind]}, $2" "2,000 files and 200 changesets" "${!before}" "${!after}" "within 1.1x"
  done
}

# The dashboard shows every project, so the small one is timed while it is alone.
project small 20
times_in small warm
times_in small small
checkins "$api/projects/small" 8 225 >/dev/null
times_in small long
project large "$folders"
times_in large large
compare long "2,000 changesets"
compare large "${folders}00 files"
measure whole 3 "(cd large && '$weft' checkin -m More) >/dev/null" "change large"
remark "A check-in that names no path looks at every file: $whole s for ${folders}00."
