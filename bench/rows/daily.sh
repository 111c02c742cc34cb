# shellcheck shell=bash disable=SC2154
# The everyday commands in a workspace of 20,000 files of 4 kB, against a server that has been at work.
# shellcheck source=bench/stack.sh
. "$root/bench/stack.sh"

input text-20000 text_tree 200 100
tree=$inputs/text-20000
start_weft
"$weft" import "$tree" wide >/dev/null
start_svn "$tree"
"$weft" checkout wide ours >/dev/null
svn checkout -q "$svn_url" theirs
echo 'class Empty { public static void main(String[] words) {} }' >Empty.java
"$JAVA_HOME/bin/javac" Empty.java

cd ours || exit
turn=0
next_file() { file=d1$((++turn % 10))/f$((turn / 10)); }
change_next() { next_file && "$weft" edit "$file" >/dev/null && echo changed >>"$file"; }
while ((turn < 100)); do
  change_next
  "$weft" checkin -m "Change $file" "$file" >/dev/null
  cp "$file" "../theirs/$file"
done
(cd ../theirs && svn commit -q -m Changes && svn update -q)
"$weft" update >/dev/null
# The services' compilers are still at work, on the same cores.
sleep 15

measure empty 21 "'$JAVA_HOME/bin/java' -cp .. Empty"
measure theirs 21 "svn update ../theirs >/dev/null"
measure ours 21 "'$weft' update >/dev/null"
agree "the trees" diff -r -x .weft -x .svn . ../theirs
report "\`update\` of 20,000 files, with nothing new" "\`svn update\`" "$theirs" "$ours"

for side in . ../theirs; do
  chmod u+w $side/d7/f7
  echo changed >>$side/d7/f7
  echo new >$side/d9/new
done
measure ours 21 "'$weft' status >../ours.status"
cd ../theirs || exit
measure theirs 21 "svn status >../theirs.status"
measure bare 21 "find '$tree' -size +1M >/dev/null"
same "the status" "sed 's/^modified */M /; s/^unknown */? /; s/ (.*//' ../ours.status" "tr -s ' ' <../theirs.status"
report "\`status\` of 20,000 files" "\`svn status\`" "$theirs" "$ours" "\`find -size\`" "$bare"

cd ../ours || exit
measure ours 21 "'$weft' edit \$file >/dev/null" "((turn == 100)) || '$weft' unedit \$file >/dev/null; next_file"
agree "the lock" grep -q "^locked *$file" <("$weft" status)
"$weft" unedit "$file" >/dev/null
report "\`edit FILE\`" "An empty JVM" "$empty" "$ours"
measure ours 21 "'$weft' checkin -m Change \$file >/dev/null" change_next
agree "the last check-in" cmp "$file" <("$weft" cat "$file")
report "\`checkin FILE\`" "An empty JVM" "$empty" "$ours"
measure ours 21 "'$weft' log -n 5 >../log"
agree "the log" test "$(grep -c '^changeset' ../log)" = 5
report "\`log -n 5\`" "An empty JVM" "$empty" "$ours"
cd ..
