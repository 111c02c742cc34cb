# shellcheck shell=bash disable=SC2154,SC2016
# The git stream of the big tree.
# shellcheck source=bench/histories.sh
. "$root/bench/histories.sh"

needs git git
input big-tree copies 17
list "$inputs/big-tree/1"

# CSSC would need minutes for the 17 copies, so it gets one, and its time counts 17 times.
for file in "${files[@]}"; do
  "$cssc/prs" -e -d':DS:' "$file" 2>errors | sort -n | sed "s|\$| $file|"
done >revisions
measure theirs 1 'while read -r serial file; do "$cssc/get" -s -k -p "-a$serial" "$file" 2>errors; done <revisions >theirs'
theirs=$(awk "BEGIN { print $theirs * 17 }")
measure ours 3 '"$weft" export --from "$inputs/big-tree" --git >stream' 'rm -f stream'
measure writing 1 'cat stream >copy'
rm copy stream

git init -q --bare repository
"$weft" export --from "$inputs/big-tree/1" --git | git -C repository fast-import --quiet --export-marks="$PWD/marks"
agree 'the revisions' cmp <(sort theirs) <(sort -t: -k2n marks | sed -n "1,$(wc -l <revisions)s/.* //p" | xargs git -C repository show | sort)
report 'The git stream of the big tree' "CSSC's \`get\` for each revision" "$theirs" "$ours" 'copying the stream' "$writing"
