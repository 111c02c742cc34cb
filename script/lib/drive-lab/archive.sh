# shellcheck shell=bash
# The agent's burns of archives, and their restore.

# Linux would show a name of 255 bytes cut short, so the disc has that file under its digest.
cut_name=s.$(printf 'c%.0s' {1..253})

make_source() {
  local deep
  deep=source/$(printf 'deep/%.0s' {1..12})SCCS
  mkdir -p source/SCCS "$deep"
  for name in s.Makefile s.makefile 's.naïve 日本.c' $'s.two\nlines' 's.back\slash' \
    "s.$(printf 'n%.0s' {1..251})" "$cut_name"; do
    printf '%s\n' "$name" >"source/SCCS/$name"
  done
  for number in {1..100}; do seq "$number" >"$deep/s.$number"; done
  seq 400000 >source/SCCS/s.large
  : >source/SCCS/s.empty
  find source -type f -exec chmod 0444 {} +
  chmod 0555 source/SCCS/s.Makefile
}

same_as_source() {
  diff -r source "$1"
  diff <(modes source) <(modes "$1")
}

modes() { find "$1" -type f -printf '%m %P\n' | sort; }

check_archive() {
  make_source
  mkdir -p /tmp/weft-lab/disc
  # The kernel now has the blank's size, and keeps it until it has found the tray empty.
  head -c 1 /dev/sr0 >/dev/null || true
  guest_java weft.agent.DriveLabCheck once /dev/sg0 source /tmp/weft-lab
  same_as_source /tmp/weft-lab/restored
  mount -t iso9660 -o ro /dev/sr0 /tmp/weft-lab/disc
  (cd /tmp/weft-lab/disc && sha256sum --quiet --strict -c SHA256SUMS)
  cmp "source/SCCS/$cut_name" /tmp/weft-lab/disc/parts/*.1
  rm "source/SCCS/$cut_name"
  same_as_source /tmp/weft-lab/disc/projects/lab
  umount /tmp/weft-lab/disc
  mount -t iso9660 -o ro,norock,utf8 /dev/sr0 /tmp/weft-lab/disc
  cmp 'source/SCCS/s.naïve 日本.c' '/tmp/weft-lab/disc/projects/lab/SCCS/s.naïve 日本.c'
}

# The agent appends three nights to a simulated disc, and the kernel finds them all.
appends_nights() {
  load "media=$1"
  mkdir -p source/SCCS
  seq 1000 >source/SCCS/s.a
  guest_java weft.agent.DriveLabCheck append /dev/sg0 source "$PWD" >nights
  diff -r source restored
  mount -t iso9660 -o ro /dev/sr0 ../mounted
  [[ $(wc -l <nights) == 3 ]]
  diff <(sort -k2 nights) <(cd ../mounted && sha256sum -- * | sort -k2)
}

check_append_dvd_plus_r() { appends_nights dvd+r; }
check_append_cd_r() { appends_nights cd-r; }
check_append_bd_r() { appends_nights bd-r; }
