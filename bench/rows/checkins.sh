# shellcheck shell=bash disable=SC2154
# One-file check-ins from 8 clients, each on one open connection. Each file is locked first.
# shellcheck source=bench/stack.sh
. "$root/bench/stack.sh"

text_tree 8 100 tree
start_weft
"$weft" import tree busy >/dev/null
start_svn tree

# Weft's first laps run while its JVMs compile; Subversion's are all alike.
each=125 laps=(125 125 125 125 125)
sync -f .
checkins "$svn_url" 8 "${laps[@]}" >svn.laps
sync -f .
checkins "$api/projects/busy" 8 "${laps[@]}" >weft.laps

svn export -q "$svn_url" theirs
"$weft" checkout busy ours >/dev/null
agree "the trees" diff -r -x .weft ours theirs
commits=$((8 * each * ${#laps[@]} + 1))
agree "Subversion's commits" test "$(svn info --show-item revision "$svn_url")" = $commits
agree "Weft's commits" test "$("$weft" log --project busy | grep -c '^changeset')" = $commits

last_three() { tail -3 "$1" | sort -g | sed -n 2p; }
measure bare 3 "dd if=/dev/zero of=synced bs=4k count=$((8 * each)) oflag=sync status=none"
report "1,000 locks and one-file check-ins from 8 clients, after 2,000" svnserve "$(last_three svn.laps)" \
  "$(last_three weft.laps)" "1,000 synced writes" "$bare"
rates() { awk -v n=$((8 * each)) '{ printf " %.0f", n / $1 }' "$1"; }
remark "Check-ins a second, in each 1,000 from the start: Weft$(rates weft.laps); svnserve$(rates svn.laps)."
