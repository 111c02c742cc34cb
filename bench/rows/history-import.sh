# shellcheck shell=bash disable=SC2154
# A history of 10,000 commits, from a Subversion dump and from git, beside `svnadmin load` of the dump.
# shellcheck source=bench/stack.sh
. "$root/bench/stack.sh"
needs svnadmin subversion

# The first commit adds 500 files of 200 lines. Each later one changes a line in three, of which one is always the same.
LC_ALL=C awk -v commits=10000 'function node(kind, path, action) {
    printf "Node-path: %s\nNode-kind: %s\nNode-action: %s\n", path, kind, action >"dump"
  }
  function write(n, action, path, text, line) {
    path = "d" n % 20 "/f" n ".c"
    for (line = 0; line < 200; line++) text = text lines[n, line] "\n"
    node("file", "trunk/" path, action)
    printf "Text-content-length: %d\nContent-length: %d\n\n%s\n\n", length(text), length(text), text >"dump"
    printf "M 100644 inline %s\ndata %d\n%s\n", path, length(text), text >"stream"
  }
  function property(name, value) { return "K " length(name) "\n" name "\nV " length(value) "\n" value "\n" }
  BEGIN {
    srand(1)
    printf "SVN-fs-dump-format-version: 2\n\n" >"dump"
    for (r = 1; r <= commits; r++) {
      date = sprintf("2020-01-01T%02d:%02d:%02d.000000Z", r / 3600, r / 60 % 60, r % 60)
      all = property("svn:author", "user" r % 5) property("svn:date", date) property("svn:log", "Change " r) "PROPS-END\n"
      printf "Revision-number: %d\nProp-content-length: %d\nContent-length: %d\n\n%s\n", r, length(all), length(all), all >"dump"
      printf "commit refs/heads/main\ncommitter user%d <> %d +0000\ndata %d\nChange %d\n", r % 5, 1577836800 + r, length("Change " r), r >"stream"
      if (r == 1) {
        for (n = -1; n < 20; n++) { node("dir", n < 0 ? "trunk" : "trunk/d" n, "add"); print "" >"dump" }
        for (n = 0; n < 500; n++) {
          for (line = 0; line < 200; line++) lines[n, line] = "int line" line " = " n "; /* as it began */"
          write(n, "add")
        }
      }
      for (k = 0; r > 1 && k < 3; k++) {
        n = k == 0 ? 0 : 2 * int(rand() * 249) + k
        lines[n, int(rand() * 200)] = "int changed = " r "; /* in a later commit */"
        write(n, "change")
      }
    }
  }'
export GIT_CONFIG_GLOBAL=/dev/null
git init -q --bare --initial-branch=main history.git
git -C history.git fast-import --quiet <stream

start_weft
svnadmin create repository
measure theirs 1 "svnadmin load --quiet repository <dump"
svn export -q "file://$PWD/repository/trunk" theirs
for source in dump history.git; do
  measure ours 1 "'$weft' import $source ${source%.git} >/dev/null"
  "$weft" checkout "${source%.git}" "ours-$source" >/dev/null
  agree "the newest files" diff -r -x .weft "ours-$source" theirs
  report "\`weft import\` of 10,000 commits from $source" "\`svnadmin load\`" "$theirs" "$ours"
done
