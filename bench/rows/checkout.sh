# shellcheck shell=bash disable=SC2154
# An import and a checkout of 20,000 files of 4 kB.
# shellcheck source=bench/stack.sh
. "$root/bench/stack.sh"
needs git git

input text-20000 text_tree 200 100
tree=$inputs/text-20000
start_weft
start_svn "$tree"
measure bare 3 "cp -r '$tree' copy && sync -f copy" "aside copy"

# Each import brings contents that neither server has seen.
imports=0
new_tree() {
  imports=$((imports + 1))
  text_tree 200 100 "tree-$imports" "$imports"
}
measure theirs 3 "svn import -q -m Import tree-\$imports $svn_url/import-\$imports" new_tree
measure ours 3 "'$weft' import tree-\$imports import-\$imports >/dev/null" new_tree
"$weft" checkout "import-$imports" imported >/dev/null
agree "the imported files" diff -r -x .weft imported "tree-$imports"
report "\`import\` of 20,000 files" "\`svn import\`" "$theirs" "$ours" "\`cp -r\` and a sync" "$bare"

"$weft" import "$tree" wide >/dev/null
git init -q --bare wide.git
git --git-dir wide.git --work-tree "$tree" add -A
git --git-dir wide.git --work-tree "$tree" -c gc.auto=0 -c user.name=bench -c user.email=bench@example.org commit -qm Import
git --git-dir wide.git gc -q
measure theirs 3 "svn checkout -q $svn_url@1 theirs" "aside theirs"
measure cloning 3 "git clone -q 'file://$PWD/wide.git' clone" "aside clone"
measure ours 5 "'$weft' checkout wide ours >/dev/null" "aside ours"
agree "the trees" diff -r -x .weft -x .svn ours theirs
agree "the clone" diff -r -x .weft -x .git ours clone
report "\`checkout\` of 20,000 files" "\`svn checkout\`" "$theirs" "$ours" "\`cp -r\` and a sync" "$bare"
report "The same checkout" "\`git clone\`, which syncs no working file" "$cloning" "$ours"
