# shellcheck shell=bash disable=SC2154
# A folder of a project of 1,000,000 files, and the pages of that project and of one of 100,000 changesets, each beside a small project's.
# shellcheck source=bench/stack.sh
. "$root/bench/stack.sh"
export GIT_CONFIG_GLOBAL=/dev/null

# After the first, each commit changes one of 2,000 files, and every thousandth also d0/f0.
long_history() {
  awk 'function write(n, text) { printf "M 100644 inline d%d/f%d\ndata %d\n%s\n", n / 100, n % 100, length(text), text }
    BEGIN {
      for (r = 1; r <= 100000; r++) {
        printf "commit refs/heads/main\ncommitter user%d <> %d +0000\ndata %d\nChange %d\n", r % 5, 1577836800 + 60 * r, length("Change " r), r
        if (r == 1) for (n = 0; n < 2000; n++) write(n, "This is file " n "\n")
        else write(r % 1000 ? 1 + r % 1999 : 0, "This is change " r "\n")
      }
    }'
}

fill_home() {
  local part
  export WEFT_HOME=$1
  start_weft
  "$weft" demo >/dev/null
  text_tree 1 1 small
  "$weft" import small small >/dev/null
  text_tree 100 1 wide
  for part in {1..99}; do cp -rl wide "part$part"; done
  mv part* wide
  "$weft" import wide wide >/dev/null
  git init -q --bare --initial-branch=main long.git
  long_history | git -C long.git fast-import --quiet
  "$weft" import long.git long >/dev/null
  "$weft" down >/dev/null
}

input wide-and-long-home fill_home
export WEFT_HOME=$inputs/wide-and-long-home
start_weft

# The workspaces of both sides have 100 files of one line.
for round in warm-up timed; do
  measure small 11 "'$weft' checkout small ours --only d0 >/dev/null" "rm -rf ours"
  measure large 11 "'$weft' checkout wide part --only d0 >/dev/null" "rm -rf part"
  [[ $round == warm-up ]] || report "\`checkout --only\` of 100 files of 1,000,000" "A project of 100" "$small" "$large"
done
"$weft" checkout small other-ours --only d0 >/dev/null
"$weft" checkout wide other-part --only d0 >/dev/null
change() { (cd "other-$1" && "$weft" edit d0/f1 && date +%N >>d0/f1 && "$weft" checkin -m Change) >/dev/null; }
measure small 11 "(cd ours && '$weft' update >/dev/null)" "change ours"
measure large 11 "(cd part && '$weft' update >/dev/null)" "change part"
agree "the updated folder" diff -r -x .weft part other-part
report "\`update\` of that folder, with one new revision" "A project of 100" "$small" "$large"

# page_time VARIABLE PAGE: the median seconds of 41 requests on one connection, after 200 others.
page_time() {
  local requests=()
  for _ in {1..241}; do requests+=(-o page.html "${api%/api/v1}$2"); done
  printf -v "$1" %s "$(curl -sf --fail-early --rate 200/s -H "Authorization: Bearer $token" -w '%{time_total}\n' "${requests[@]}" |
    tail -41 | sort -n | sed -n 21p)"
  [[ -n ${!1} ]] || fail "this page failed: $2"
}

for page in tree 'tree?path=FOLDER' 'latest?path=FOLDER' 'file?path=FILE' 'blame?path=FILE' 'graph?path=FILE' 'work?path=FILE' \
  history 'history?path=FILE' 'history?path=FOLDER' changesets/1 changesets/HEAD 'compare?from=BEFORE' changelog \
  'changelog?q=nowhere' 'find?q=f1' 'search?q=line' refs locks stashes settings; do
  for project in demo wide long; do
    file=d0/f0
    [[ $project == demo ]] && file=src/main.c
    head=$("$weft" log --project $project --all -n 1 | sed -n 's/^changeset \([0-9]*\).*/\1/p')
    address=${page/FILE/$file} address=${address/FOLDER/${file%/*}} address=${address/HEAD/$head}
    page_time seconds "/projects/$project/${address/BEFORE/$((head - 1))}"
    if [[ $project == demo ]]; then small=$seconds; else report "The page \`$page\` of \`$project\`" "The demo's" "$small" "$seconds"; fi
  done
done
