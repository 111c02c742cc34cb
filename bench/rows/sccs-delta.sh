# shellcheck shell=bash disable=SC2154,SC2016
# delta of 1,000 changed files.
# shellcheck source=bench/histories.sh
. "$root/bench/histories.sh"

input big-tree copies 17
mkdir -p edited/SCCS
list "$inputs/big-tree/1"
count=0
for file in "${files[@]}"; do
  # Flags could make it ask for MRs, or hold the file as binary.
  if ((count < 1000)) && ! grep -qE $'^\1f ([^e]|e 1)' "$file"; then cp "$file" "edited/SCCS/s.f$((count++))"; fi
done
(cd edited && "$bin/get" -s -e SCCS 2>../errors && sed -i -e '3s/^/changed /' -e '$a\one more line' f*)
((count == 1000)) || fail "there are only $count histories to change"

measure theirs 3 '(cd theirs && "$cssc/delta" -s -ychange SCCS 2>../errors)' 'rm -rf theirs && cp -a edited theirs'
measure ours 3 '(cd ours && "$bin/delta" -s -ychange SCCS)' 'rm -rf ours && cp -a edited ours'
measure syncing 3 'cp -r edited/SCCS copy && printf "%s\0" copy/s.* | xargs -0 -P 32 -n 32 sync' 'rm -rf copy'
for side in ours theirs; do
  agree "the new tips of $side" cmp <(cat edited/f*) <("$cssc/get" -s -k -p "$side"/SCCS/s.* 2>errors)
done
same 'the new SIDs' '"$cssc/prs" -d:I: ours/SCCS/s.*' '"$cssc/prs" -d:I: theirs/SCCS/s.*'
report '`delta` of 1,000 files' CSSC "$theirs" "$ours" 'copying and syncing' "$syncing"
