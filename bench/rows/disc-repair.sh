# shellcheck shell=bash disable=SC2016,SC2154
# Repairing an image in which a twentieth of the sectors are zeros.
# shellcheck source=bench/discs.sh
. "$root/bench/discs.sh"
needs dvdisaster dvdisaster

# image MEGABYTES
image() {
  input "noise-$1" noise "$1"
  rm -f sound.iso
  "$weft" disc build "$inputs/noise-$1" -o sound.iso >/dev/null
  cp sound.iso back.iso
}

# One run in each hundredth of the image, at a seeded place, so that data and parity are both hit.
damage() {
  local stretch=$(($(stat -c %s back.iso) / 2048 / 100)) part
  RANDOM=1
  for part in {0..99}; do
    dd if=/dev/zero of=back.iso bs=2048 seek=$((part * stretch + 32 + RANDOM % (stretch * 9 / 10))) \
      count=$((stretch / 20)) conv=notrunc status=none
  done
}

image "$megabytes"
measure bare 1 'openssl dgst -md5 sound.iso >/dev/null'
measure ours 3 '"$weft" disc repair back.iso >/dev/null' damage
agree "Weft's repaired image" cmp back.iso sound.iso

# dvdisaster would need over ten minutes, so it gets a tenth, and its time counts ten times.
image $((megabytes / 10))
measure theirs 1 'dvdisaster -i back.iso -f >dvdisaster.log 2>&1' damage
theirs=$(awk "BEGIN { print $theirs * 10 }")
agree "dvdisaster's repaired image" cmp back.iso sound.iso
report "Repairing 5% lost sectors of $megabytes MB" 'dvdisaster -f' "$theirs" "$ours" MD5 "$bare"
