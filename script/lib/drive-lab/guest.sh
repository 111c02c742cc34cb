# shellcheck shell=bash
# What the checks share inside the lab's guest. A check is a function named check_NAME.

# Runs each in a folder of its own, and shows the output of those that fail.
run_checks() {
  local check began status=0
  mkdir -p /tmp/checks/{tree,mounted}
  cd /tmp/checks || return
  seq 250000 >tree/numbers
  genisoimage -quiet -R -o image tree
  for check; do
    began=$SECONDS
    mkdir "$check"
    (cd "$check" && set -x && "check_$check") >"$check.log" 2>&1 &
    if wait $!; then
      echo "ok: $check ($((SECONDS - began)) s)"
    else
      echo "FAILED: $check"
      tr '\r' '\n' <"$check.log" | tail -n 30
      status=1
    fi
    if mountpoint -q mounted; then umount mounted; fi
  done
  return $status
}

guest_java() {
  "$JAVA_HOME/bin/java" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 --enable-native-access=ALL-UNNAMED \
    -cp "${classes:?}" "$@"
}

# Puts a blank with these options into the simulated recorder.
load() {
  disc=${PWD##*/}
  change_disc "sim:$disc,$1,trace=$disc.trace"
}

# Takes the disc out and puts it back, so that the simulator has only its files to go by.
reload() { change_disc "sim:$disc,trace=$disc.trace"; }

change_disc() {
  printf %s "$1" >name
  sg_raw --send=${#1} --infile=name /dev/sg0 3b 01 00 00 00 00 00 00 "$(printf %02x ${#1})" 00
  sg_turs /dev/sg0 || sg_turs /dev/sg0
}

# Mounts the disc, and compares its files with a folder's.
kernel_finds() {
  mount -t iso9660 -o ro /dev/sr0 ../mounted
  diff -r "$1" ../mounted
  umount ../mounted
}

kernel_reads_the_image() {
  reload
  cmp --bytes="$(stat -c %s ../image)" ../image /dev/sr0
  kernel_finds ../tree
}

# Makes the folder `more`, and `both` with its file and the image's.
make_more() {
  mkdir more both
  seq 5 150000 >more/added
  cp ../tree/* more/* both
}

# Burns two sessions to a blank with options $1, by a command that takes cdrecord's options.
burns_two_sessions() {
  burns "$@" -multi ../image
  make_more
  genisoimage -quiet -R -C "$("$2" -msinfo)" -M /dev/sr0 -o second more
  "${@:2}" second
  reload
  kernel_finds both
}

burns() {
  load "$1"
  "${@:2}"
  kernel_reads_the_image
}

# Fails unless the file has a line that matches.
says() { grep -E -- "$2" "$1" || { cat "$1" && false; }; }
