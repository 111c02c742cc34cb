# shellcheck shell=bash
# Programs that we did not write burn to the simulator, and the kernel reads the result.

wodim_() { wodim dev=/dev/sr0 gracetime=0 "$@"; }
cdrskin_() { cdrskin dev=/dev/sr0 gracetime=0 "$@"; }
xorriso_() { xorriso -as cdrecord dev=/dev/sr0 "$@"; }
growisofs_() { growisofs -use-the-force-luke=notray,tty "$@"; }
cdrdao_() { cdrdao "$1" --device /dev/sr0 --driver generic-mmc:0x10 "${@:2}"; }

grows() {
  burns "$1" growisofs_ "${@:2}" -Z /dev/sr0=../image
  make_more
  growisofs_ "${@:2}" -M /dev/sr0 -quiet -R more
  reload
  kernel_finds both
}

check_wodim_cd_r() { burns_two_sessions media=cd-r wodim_ -tao -data; }
check_wodim_cd_r_at_once() { burns_two_sessions media=cd-r wodim_ -sao -data; }
check_wodim_cd_r_raw() { burns media=cd-r wodim_ -raw96r ../image; }
check_wodim_dvd_r() { burns media=dvd-r wodim_ -sao ../image; }
check_cdrskin_cd_r() { burns media=cd-r cdrskin_ -sao ../image; }
check_cdrskin_dvd_r() { burns_two_sessions media=dvd-r cdrskin_ -tao; }
check_cdrskin_dvd_r_dl() { burns media=dvd-r-dl cdrskin_ -sao ../image; }
check_cdrskin_dvd_plus_r() { burns media=dvd+r cdrskin_ -sao ../image; }
check_cdrskin_dvd_ram() { burns media=dvd-ram cdrskin_ ../image; }
check_xorriso_dvd_plus_r_dl() { burns media=dvd+r-dl xorriso_ ../image; }
check_xorriso_dvd_plus_rw() { burns media=dvd+rw xorriso_ ../image; }
check_xorriso_bd_r() { burns_two_sessions media=bd-r xorriso_; }
check_xorriso_bd_re() { burns media=bd-re xorriso_ blank=as_needed ../image; }
check_growisofs_dvd_r() { grows media=dvd-r; }
check_growisofs_dvd_plus_r() { grows media=dvd+r; }
check_growisofs_dvd_plus_rw() { grows media=dvd+rw; }
check_growisofs_dvd_ram() { grows media=dvd-ram; }
check_growisofs_bd_r() { grows media=bd-r -use-the-force-luke=spare=none; }
check_growisofs_bd_re() { grows media=bd-re; }

check_growisofs_dvd_plus_r_dl() {
  burns media=dvd+r-dl growisofs_ -dvd-compat -use-the-force-luke=break:640 -Z /dev/sr0=../image
  dvd+rw-mediainfo /dev/sr0 >listed
  says listed 'L0 Data Zone Capacity: +640\*2KB'
}

check_wodim_cd_rw() {
  load media=cd-rw
  wodim_ -tao -pad ../tree/numbers
  wodim_ blank=fast
  wodim_ -sao ../image
  kernel_reads_the_image
}

check_cdrskin_dvd_rw() {
  burns media=dvd-rw cdrskin_ -tao ../image
  cdrskin_ blank=deformat_sequential_quickest
  cdrskin_ -sao ../image
  kernel_reads_the_image
}

check_growisofs_dvd_rw_formatted() {
  load media=dvd-rw
  dvd+rw-format -force /dev/sr0
  growisofs_ -Z /dev/sr0=../image
  kernel_reads_the_image
  dvd+rw-mediainfo /dev/sr0 >listed
  says listed 'Mounted Media: +13h'
}

check_cdrdao_audio() { cdrdao_burns_audio generic-mmc:0x10; }
check_cdrdao_audio_raw() { cdrdao_burns_audio generic-mmc-raw; }

cdrdao_burns_audio() {
  load media=cd-r
  head -c $((700 * 2352)) ../image >samples
  cat >written.toc <<'TOC'
CD_DA
CATALOG "1234567890128"
CD_TEXT { LANGUAGE_MAP { 0: EN } LANGUAGE 0 { TITLE "Album" PERFORMER "user1" } }
TRACK AUDIO
ISRC "DEABC2700001"
CD_TEXT { LANGUAGE 0 { TITLE "One" PERFORMER "user1" } }
FILE "samples" 0 00:04:00
TRACK AUDIO
PRE_EMPHASIS
CD_TEXT { LANGUAGE 0 { TITLE "Two" PERFORMER "user1" } }
FILE "samples" 00:04:00
START 00:00:50
INDEX 00:02:10
TOC
  cdrdao write --device /dev/sr0 --driver "$1" -n written.toc
  reload
  cdrdao_ read-cd --paranoia-mode 0 --datafile copy copy.toc
  cmp samples copy
  cdrdao_ read-toc found.toc
  local line
  for line in 'CATALOG "1234567890128"' 'ISRC "DEABC2700001"' 'TITLE "Album"' 'TITLE "Two"' '^PRE_EMPHASIS' \
    'START 00:00:50' 'INDEX 00:02:10'; do
    says found.toc "$line"
  done
  wodim_ -toc >listed
  says listed 'track: +2 lba: +350 .* control: 1 '
  says listed 'track:lout lba: +700 '
}

check_cdrdao_sessions() {
  printf 'CD_ROM_XA\nTRACK MODE2_FORM1\nDATAFILE "%s"\n' ../image >first.toc
  printf 'CD_ROM_XA\nTRACK MODE2_FORM1\nDATAFILE "%s"\n' second >second.toc
  burns media=cd-r cdrdao_ write -n --multi first.toc
  make_more
  genisoimage -quiet -R -C "$(cdrdao_ msinfo)" -M /dev/sr0 -o second more
  cdrdao_ write -n second.toc
  reload
  kernel_finds both
}
