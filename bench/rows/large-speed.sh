# shellcheck shell=bash disable=SC2154
# A file of 1 GB that does not compress: its first check-in and checkout, and both after a small edit.
# shellcheck source=bench/stack.sh
. "$root/bench/stack.sh"

mkdir seed && echo first >seed/first
start_weft
"$weft" import seed large >/dev/null
start_svn seed
for side in ours ours-other; do "$weft" checkout large $side >/dev/null; done
for side in theirs theirs-other; do svn checkout -q "$svn_url" $side; done

# Each run has a new file, since Weft would send none of a content that it has.
noise() { openssl enc -aes-128-ctr -pbkdf2 -nosalt -pass "pass:$1" </dev/zero 2>/dev/null | head -c "$2" || true; }
turn=0
add_ours() { noise $((++turn)) 1000000000 >"ours/image$turn" && (cd ours && "$weft" add "image$turn" >/dev/null); }
drop_ours() { ((turn == 0)) || (cd ours && "$weft" rm "image$turn" && "$weft" checkin -m Drop) >/dev/null; }
add_theirs() {
  ((turn == 1)) || (svn rm -q "theirs/image$((turn - 1))" && svn commit -q -m Drop theirs)
  cp "ours/image$turn" theirs && chmod u+w "theirs/image$turn" && svn add -q "theirs/image$turn"
}
median() { printf '%s\n' "$@" | sort -n | sed -n 2p; }
# In turns, since the machine's speed drifts.
our_checkins=() their_checkins=()
for _ in 1 2 3; do
  drop_ours && add_ours
  measure seconds 1 "(cd ours && '$weft' checkin -m Add >/dev/null)" && our_checkins+=("$seconds")
  measure seconds 1 "svn commit -q -m Add theirs" add_theirs && their_checkins+=("$seconds")
done
image=image$turn ours=$(median "${our_checkins[@]}") theirs=$(median "${their_checkins[@]}")
measure bare 3 "dd if=ours/$image of=copy bs=1M conv=fsync status=none" "rm -f copy"
rm copy
report "The first check-in of 1 GB" "\`svn commit\`" "$theirs" "$ours" "a copy and a sync" "$bare"

measure ours 3 "'$weft' checkout large ours-other >/dev/null" "rm -rf ours-other"
measure theirs 1 "svn checkout -q $svn_url theirs-other" "rm -rf theirs-other"
agree "the checkouts" cmp "ours-other/$image" "theirs-other/$image"
report "\`checkout\` of 1 GB" "\`svn checkout\`" "$theirs" "$ours" "a copy and a sync" "$bare"

# change SIDE N: the Nth edit, which is the same on both sides.
change() {
  [[ $1 == theirs ]] || (cd ours && "$weft" edit "$image" >/dev/null)
  case $edit in
    overwrite) noise "$2" 4096 | dd of="$1/$image" bs=4096 seek=$((40000 * $2)) conv=notrunc status=none ;;
    insertion)
      { head -c $((160000000 * $2)) "$1/$image" && noise "$2" 200000 && tail -c +$((160000000 * $2 + 1)) "$1/$image"; } >edited
      mv edited "$1/$image"
      ;;
  esac
}
for edit in overwrite insertion; do
  our_checkins=() their_checkins=() our_updates=() their_updates=()
  for n in 2 3 4; do
    measure seconds 1 "(cd ours && '$weft' checkin -m Edit >/dev/null)" "change ours $n" && our_checkins+=("$seconds")
    measure seconds 1 "(cd ours-other && '$weft' update >/dev/null)" && our_updates+=("$seconds")
    measure seconds 1 "svn commit -q -m Edit theirs" "change theirs $n" && their_checkins+=("$seconds")
    measure seconds 1 "svn update -q theirs-other" && their_updates+=("$seconds")
  done
  agree "the updates" cmp "ours-other/$image" "theirs-other/$image"
  report "A check-in after a small $edit in 1 GB" "\`svn commit\`" "$(median "${their_checkins[@]}")" "$(median "${our_checkins[@]}")"
  report "\`update\` after a small $edit in 1 GB" "\`svn update\`" "$(median "${their_updates[@]}")" "$(median "${our_updates[@]}")" "a copy and a sync" "$bare"
done
