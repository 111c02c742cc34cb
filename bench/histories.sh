# shellcheck shell=bash disable=SC2154,SC2034
# The s-files that the rows of the SCCS commands read.

needs "$cssc/get" cssc

# copies COUNT FOLDER
copies() {
  local copy
  [[ -f $shared/data/histories.tar.xz ]] || fail "there is no data/histories.tar.xz in $shared. Set WEFT_SHARED."
  mkdir -p "$2/1"
  tar -C "$2/1" --strip-components=2 -xf "$shared/data/histories.tar.xz" histories/csrg
  for ((copy = 2; copy <= $1; copy++)); do cp -a "$2/1" "$2/$copy"; done
}

# list TREE: sets files to its s-files, and writes them to the file names.
list() {
  find -H "$1" -name 's.*' -type f | sort >names
  mapfile -t files <names
}

# weave LINES DELTAS CHANGES FOLDER: FOLDER/s.file, where each later delta replaces CHANGES lines.
weave() {
  mkdir "$4"
  "$JAVA_HOME/bin/java" "$root/bench/src/main/java/weft/bench/MadeWeave.java" "$1" "$2" "$3" "$4/s.file"
}
