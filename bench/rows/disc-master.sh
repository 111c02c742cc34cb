# shellcheck shell=bash disable=SC2016,SC2154
# Mastering without parity. Weft takes a SHA-256, syncs, and reads the image back; xorriso takes MD5s and syncs.
# shellcheck source=bench/discs.sh
. "$root/bench/discs.sh"

# master WORK FOLDER RUNS
master() {
  measure theirs "$3" "xorriso -md5 on -outdev theirs.iso -map '$2' / 2>xorriso.log" 'rm -f theirs.iso'
  rm theirs.iso
  measure ours "$3" "'$weft' disc build '$2' -o ours.iso --parity 0 >/dev/null" 'rm -f ours.iso'
  bare_write bare ours.iso
  agree "the files of $1" holds ours.iso "$2"
  report "Mastering $1" 'xorriso -md5 on' "$theirs" "$ours" 'write and sync' "$bare"
}

input "noise-$megabytes" noise "$megabytes"
input small-20000 small_files 20000
master "$megabytes MB" "$inputs/noise-$megabytes" 3
master '20,000 small files' "$inputs/small-20000" 5
