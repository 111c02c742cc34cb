# shellcheck shell=bash disable=SC2154,SC2016
# One short command, from its launcher on.
# shellcheck source=bench/histories.sh
. "$root/bench/histories.sh"

input weave-small weave 200 10 5
cp "$inputs/weave-small/s.file" .
"$cssc/get" -s s.file
echo 'public class Empty { public static void main(String[] words) {} }' >Empty.java
"$JAVA_HOME/bin/javac" Empty.java

for command in 'get s.file' 'prs s.file' 'what file'; do
  measure theirs 21 '"$JAVA_HOME/bin/java" Empty'
  measure ours 21 "\"\$bin\"/$command >ours"
  measure bare 21 "\"\$cssc\"/$command >theirs"
  agree "$command" cmp theirs ours
  report "One \`${command%% *}\`" 'An empty Java program' "$theirs" "$ours" CSSC "$bare"
done
same 'the working files' '"$cssc/get" -s s.file && cat file' '"$bin/get" -s s.file && cat file'
# The launcher may build first.
WEFT_NO_BUILD='' "$bin/what" file >ours
measure ours 11 'WEFT_NO_BUILD= "$bin/what" file >ours'
remark "In a checkout, which looks for newer sources first, one \`what\` takes $ours s."
