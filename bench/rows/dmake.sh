# shellcheck shell=bash disable=SC2016,SC2154
# dmake with nothing to do, and with jobs that do nothing. Both makes have their built-in rules.
# shellcheck source=bench/makefiles.sh
. "$root/bench/makefiles.sh"

built_tree 20000 tree
cd tree || exit
measure theirs 3 'make >../theirs'
measure ours 7 '"$bin/dmake" >../ours'
measure bare 3 'find . -newer program >../newer'
agree 'that there is nothing to do' test "$(cat ../theirs ../ours | grep -c 'is up to date')" = 2
touch module7/source777.c
same 'what one changed source needs' 'make -n' '"$bin/dmake" -n -m serial'
report '`dmake` with nothing to do on 20,000 targets' 'GNU make' "$theirs" "$ours" 'a stat of each file' "$bare"
measure lean 3 'make -r >../theirs' 'touch -d "2 hours ago" module7/source777.c'
remark "Without its built-in rules, which try RCS and SCCS for each source, GNU make -r finds nothing to do in $lean s."

cd ..
empty_jobs 2000 >Makefile
measure theirs 5 'make -j2 >theirs'
# Under load, dmake would start fewer jobs than it was asked to.
measure ours 5 'DMAKE_ADJUST_MAX_JOBS=NO "$bin/dmake" -j2 >ours'
measure bare 3 'seq 2000 | xargs -n1 -P2 true'
agree 'the jobs' cmp theirs <(grep -v -- ' --> ' ours)
report '`dmake -j2` of 2,000 empty jobs' 'GNU make' "$theirs" "$ours" 'xargs -P2' "$bare"
