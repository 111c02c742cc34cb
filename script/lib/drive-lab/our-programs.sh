# shellcheck shell=bash
# Our cdrecord and readcd on real device nodes.

ours() { guest_java weft.tools.cdrtools.Optical "$@"; }
our_cdrecord() { ours cdrecord dev=/dev/sr0 gracetime=0 "$@"; }

# The copy may go on with the zeros that fill the last block.
is_the_image() { cmp --bytes="$(stat -c %s ../image)" ../image "$1"; }

burns_on_tgt() {
  ours cdrecord dev=/dev/sg0 gracetime=0 "$1" ../image
  ours readcd dev=/dev/sg0 f=ours
  is_the_image ours
  readom dev=/dev/sr0 f=theirs
  cmp ours theirs
}

check_tgt_sao() { burns_on_tgt -sao; }
check_tgt_tao() { burns_on_tgt -tao; }

check_second_session() {
  burns media=cd-r our_cdrecord -multi ../image
  make_more
  genisoimage -quiet -R -C "$(our_cdrecord -msinfo)" -M /dev/sr0 more | our_cdrecord -waiti -tao -
  reload
  kernel_finds both
}

drive_address() { basename "$(readlink /sys/class/scsi_generic/sg0/device)" | cut -d: -f1,3,4 --output-delimiter=,; }

check_finding_the_drive() {
  load media=dvd+r
  ours cdrecord -scanbus >listed
  says listed "$(drive_address).*'WEFT +' 'SIM RECORDER +'"
  ours cdrecord "dev=$(drive_address)" gracetime=0 ../image
  ours readcd f=copy
  is_the_image copy
}

# Holds a burn in its middle for as long as its input is held back.
is_exclusive_through() {
  local burning node
  load media=dvd+r
  mkfifo input
  ours cdrecord "dev=$1" gracetime=0 fs=128k -tao -verify - <input &
  burning=$!
  exec 3>input
  trap 'exec 3>&-; wait' EXIT
  head -c 1M ../image >&3
  for node in /dev/sg0 /dev/sr0; do
    if ours cdrecord "dev=$node" -eject 2>refusal; then return 1; fi
    says refusal 'the drive is busy'
  done
  if cdrskin dev=/dev/sr0 -toc >refusal 2>&1; then return 1; fi
  says refusal busy
  tail -c +$((1024 * 1024 + 1)) ../image >&3
  exec 3>&-
  wait $burning
  kernel_reads_the_image
}

check_busy_through_sg() { is_exclusive_through /dev/sg0; }
check_busy_through_sr() { is_exclusive_through /dev/sr0; }

# The server's settings are laid over its file in the guest alone.
check_remote() {
  load media=cd-r
  printf 'USER=root\nACCESS=root\tPIPE\t-1\t-1\t-1\t-1\n' >settings
  mount --bind settings /etc/netscsid.conf
  printf '#!/bin/sh\nexec /usr/sbin/netscsid\n' >shell
  chmod +x shell
  export RSH=$PWD/shell
  ours cdrecord dev=REMOTE:root@localhost:/dev/sr0 gracetime=0 -sao -verify ../image
  ours readcd dev=REMOTE:root@localhost:/dev/sr0 f=copy
  is_the_image copy
  kernel_reads_the_image
}
