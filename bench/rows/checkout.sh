# shellcheck shell=bash disable=SC2154
# A checkout of 20,000 files of 4 kB.
# shellcheck source=bench/stack.sh
. "$root/bench/stack.sh"

input text-20000 text_tree 200 100
tree=$inputs/text-20000
start_weft
"$weft" import "$tree" wide >/dev/null
start_svn "$tree"

# Deleting is left to the end, since ext4 is slow to reuse the inodes that it has just freed.
aside() { [[ ! -e $1 ]] || mv "$1" "$(mktemp -u old.XXXXXX)"; }
measure theirs 3 "svn checkout -q $svn_url theirs" "aside theirs"
measure ours 5 "'$weft' checkout wide ours >/dev/null" "aside ours"
measure bare 3 "cp -r '$tree' copy && sync -f copy" "aside copy"
agree "the trees" diff -r -x .weft -x .svn ours theirs
report "\`checkout\` of 20,000 files" "\`svn checkout\`" "$theirs" "$ours" "\`cp -r\` and a sync" "$bare"
