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

# board CASE: the dashboard shows every project, so it is timed as each one is added.
board() {
  curl -fsS -H "Authorization: Bearer $token" "${api%/api/v1}/#[1-100]" >/dev/null
  measure seconds 21 "curl -fsS -H 'Authorization: Bearer $token' ${api%/api/v1}/ >board"
  agree "the dashboard" grep -q "$1" board
  echo "$seconds" >"$1.board"
}

project small 20
project long 20
board small
checkins "$api/projects/long" 8 225 >/dev/null
(cd long && "$weft" update >/dev/null)
board long
project large "$folders"
board large

# In turn, so that the server is as warm for one as for another.
for _ in 1 2 3 4 5; do
  for name in small long large; do
    measure seconds 1 "(cd $name && '$weft' checkin -m More d9/f9) >/dev/null" "change $name"
    echo "$seconds" >>$name.checkin
    measure seconds 1 "(cd $name && '$weft' log -n 20) >log"
    echo "$seconds" >>$name.log
    agree "the log of $name" test "$(grep -c '^changeset' log)" = 20
  done
done

median() { sort -g "$1" | awk '{ all[NR] = $1 } END { print all[int((NR + 1) / 2)] }'; }
declare -A works=([checkin]="A one-file \`checkin\`" [log]="\`log -n 20\`" [board]="The dashboard")
declare -A cases=([long]="2,000 changesets" [large]="${folders}00 files")
for name in long large; do
  agree "the file of $name" cmp $name/d9/f9 <("$weft" cat --project $name d9/f9)
  for kind in checkin log board; do
    report "${works[$kind]}, ${cases[$name]}" "2,000 files and 200 changesets" "$(median small.$kind)" \
      "$(median $name.$kind)"
  done
done
measure whole 1 "(cd large && '$weft' checkin -m More) >/dev/null" "change large"
remark "A check-in that names no path looks at every file: $whole s for ${folders}00."
