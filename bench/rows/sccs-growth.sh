# shellcheck shell=bash disable=SC2154,SC2016
# Time and memory at ten times the files, the deltas and the size.
# shellcheck source=bench/histories.sh
. "$root/bench/histories.sh"

# growth WHAT COMMAND: COMMAND reads the s-files that the files small and large name.
growth() {
  local size seconds megabytes figures=()
  for size in small large; do
    measure seconds 3 "\"\$bin\"/$2 - <$size >/dev/null"
    # shellcheck disable=SC2086
    peak megabytes "$bin"/$2 - <$size
    figures+=("$seconds s and $megabytes MB")
  done
  remark "\`$2\` of $1: ${figures[0]}, then ${figures[1]}."
}

input big-tree copies 17
list "$inputs/big-tree"
awk 'NR % 10 == 0' names >small
cp names large
growth '2,106 and 21,063 files' 'get -s -p'

input weave-1000 weave 2000 1000 20
input weave-10000 weave 20000 10000 20
echo "$inputs/weave-1000/s.file" >small
echo "$inputs/weave-10000/s.file" >large
growth '1,000 and 10,000 deltas' 'get -s -p'

input weave-20mb weave 220000 100 1190
input weave-200mb weave 2200000 100 11900
echo "$inputs/weave-20mb/s.file" >small
echo "$inputs/weave-200mb/s.file" >large
growth '20 and 200 MB' 'get -s -p'
