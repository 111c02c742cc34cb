# shellcheck shell=bash disable=SC2154,SC2016
# get, val and prs over the big tree, each in one process.
# shellcheck source=bench/histories.sh
. "$root/bench/histories.sh"

input big-tree copies 17
ln -s "$inputs/big-tree" t
list t
measure reading 3 'cat "${files[@]}" >/dev/null'

measure theirs 3 '"$cssc/get" -s -p - <names >theirs 2>errors' 'rm -f theirs'
measure ours 5 '"$bin/get" -s -p - <names >ours' 'rm -f ours'
# CSSC expands %M% to stray bytes if the name is long, so those files are compared with -k alone.
grep -E '^t/1/.*/s\.[^/]{1,15}$' names >short
same 'the expanded tips' '"$cssc/get" -s -p - <short' '"$bin/get" -s -p - <short'
same 'the tips' '"$cssc/get" -s -k -p - <names' '"$bin/get" -s -k -p - <names'
report '`get` of every tip' CSSC "$theirs" "$ours" reading "$reading"

measure theirs 3 '"$cssc/val" "${files[@]}" >theirs 2>errors'
measure ours 5 '"$bin/val" "${files[@]}" >ours 2>errors'
agree "val's findings" cmp theirs ours
sed '$d' "${files[0]}" >s.cut
same 'that a file which was cut short is damaged' \
  '"$cssc/val" -s "${files[@]:0:99}" s.cut || echo $?' '"$bin/val" -s "${files[@]:0:99}" s.cut || echo $?'
report '`val` of the big tree' CSSC "$theirs" "$ours" reading "$reading"

measure theirs 3 '"$cssc/prs" - <names >theirs 2>errors'
measure ours 5 '"$bin/prs" - <names >ours'
agree "prs's reports" cmp theirs ours
report '`prs` of the big tree' CSSC "$theirs" "$ours" reading "$reading"
