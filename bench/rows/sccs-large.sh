# shellcheck shell=bash disable=SC2154,SC2016
# get from one large s-file.
# shellcheck source=bench/histories.sh
. "$root/bench/histories.sh"

# large WORK NAME LINES DELTAS CHANGES
large() {
  input "$2" weave "${@:3}"
  ln -sfn "$inputs/$2" w
  measure reading 3 'cat w/s.file >/dev/null'
  measure theirs 3 '"$cssc/get" -s -p w/s.file >theirs' 'rm -f theirs'
  measure ours 5 '"$bin/get" -s -p w/s.file >ours' 'rm -f ours'
  agree "$1" cmp theirs ours
  report "$1" CSSC "$theirs" "$ours" reading "$reading"
}

large '`get` from a 200 MB weave' weave-200mb 2200000 100 11900
large '`get` from a weave of 10,000 deltas' weave-10000 20000 10000 20
