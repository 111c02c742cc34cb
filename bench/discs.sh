# shellcheck shell=bash disable=SC2034,SC2154
# What the rows on discs share. WEFT_BENCH_DISC_MB tries them with less than 2,000 MB.
megabytes=${WEFT_BENCH_DISC_MB:-2000}
needs xorriso xorriso
needs openssl openssl

# noise MEGABYTES FOLDER: eight files. Zeros would not do, since the coder skips them.
noise() {
  local file
  mkdir "$2"
  for file in {1..8}; do
    head -c $(($1 * 125000)) /dev/zero | openssl enc -aes-128-ctr -K "$(printf %032d "$file")" -iv "$(printf %032d 0)" >"$2/$file"
  done
}

# small_files COUNT FOLDER: text files of up to 8 KB, a hundred to a folder.
small_files() {
  mkdir "$2"
  (cd "$2" && seq -f 'module%g' 0 $(($1 / 100 - 1)) | xargs mkdir)
  awk -v count="$1" -v top="$2" 'BEGIN {
    srand(1)
    for (file = 0; file < count; file++) {
      path = top "/module" int(file / 100) "/source" file ".c"
      for (line = int(rand() * 250); line >= 0; line--) printf "int value_%d_%d = %d;\n", file, line, rand() * 1e9 >path
      close(path)
    }
  }'
}

# holds IMAGE FOLDER: whether xorriso extracts just that folder's files from the image.
holds() {
  xorriso -osirrox on -indev "$1" -extract / extracted 2>xorriso.log && diff -r extracted "$2" && rm -rf extracted
}

# bare_write VARIABLE FILE: the seconds that writing and syncing its bytes takes.
bare_write() {
  measure "$1" 1 "dd if='$2' of=bare bs=1M conv=fsync status=none"
  rm bare
}

# The space is needed: without it, dvdisaster sometimes reads past the number.
rs02() {
  dvdisaster -i "$1" -mRS02 -n '20 %' -c >dvdisaster.log 2>&1
}
