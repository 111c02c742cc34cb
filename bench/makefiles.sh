# shellcheck shell=bash disable=SC2016
# What the rows on dmake share.
needs make make

# built_tree COUNT FOLDER: objects that are newer than their sources, a hundred to a folder, each with its own rule.
built_tree() {
  mkdir "$2"
  (
    cd "$2" || exit
    seq -f 'module%g' 0 $(($1 / 100 - 1)) | xargs mkdir
    awk -v count="$1" 'BEGIN { for (i = 0; i < count; i++) print "module" int(i / 100) "/source" i }' >stems
    {
      echo 'OBJECTS = '"$(sed 's/$/.o \\/' stems)"
      printf '\nprogram: $(OBJECTS)\n\ttouch $@\n'
      awk '{ print $0 ".o: " $0 ".c common.h\n\tcp " $0 ".c $@" }' stems
    } >Makefile
    sed 's/$/.c/' stems | xargs touch -d '2 hours ago' common.h
    sed 's/$/.o/' stems | xargs touch -d '1 hour ago' program
  )
}

# empty_jobs COUNT: a makefile whose every job starts one program that does nothing.
empty_jobs() {
  echo "all: $(seq -s ' ' -f 'job%g' "$1")"
  seq -f $'job%g:\n\ttrue' "$1"
}
