# shellcheck shell=bash disable=SC2154
# Debian's Cedar Backup, with our cdrecord in place of wodim.

write_cedar_settings() {
  cat >cback3.conf <<END
<?xml version="1.0"?>
<cb_config>
  <options>
    <starting_day>monday</starting_day>
    <working_dir>$PWD/work</working_dir>
    <backup_user>root</backup_user>
    <backup_group>root</backup_group>
    <rcp_command>/bin/false</rcp_command>
    <override><command>cdrecord</command><abs_path>$PWD/cdrecord</abs_path></override>
  </options>
  <collect>
    <collect_dir>$PWD/collect</collect_dir>
    <collect_mode>incr</collect_mode>
    <archive_mode>tar</archive_mode>
    <ignore_file>.cbignore</ignore_file>
    <dir><abs_path>$PWD/documents</abs_path></dir>
  </collect>
  <stage>
    <staging_dir>$PWD/stage</staging_dir>
    <peer><name>desk</name><type>local</type><collect_dir>$PWD/collect</collect_dir></peer>
  </stage>
  <store>
    <source_dir>$PWD/stage</source_dir>
    <media_type>cdrw-74</media_type>
    <device_type>cdwriter</device_type>
    <target_device>/dev/sr0</target_device>
    <drive_speed>4</drive_speed>
    <check_data>Y</check_data>
  </store>
</cb_config>
END
}

cedar_on() {
  faketime "2024-01-$1 12:00" cback3 --config cback3.conf --logfile log --owner root:root --output --verbose "${@:2}" ||
    { tail -n 20 log && false; }
}

# The disc starts out closed, so Monday's backup has to erase it.
check_cedar_week() {
  local day
  burns media=cd-rw our_cdrecord ../image
  mkdir documents work collect stage
  write_cedar_settings
  {
    printf '#!/bin/bash\nunset LD_PRELOAD\n'
    declare -p classes JAVA_HOME
    declare -f guest_java ours
    printf 'ours cdrecord gracetime=0 "$@"\n'
  } >cdrecord
  chmod +x cdrecord
  cedar_on 01 validate
  for day in {01..07}; do
    seq "$day" 20000 >"documents/$day"
    cedar_on "$day" collect stage store
  done
  reload
  our_cdrecord -toc >toc
  says toc 'first: 1 last 7'
  mount -t iso9660 -o ro /dev/sr0 ../mounted
  mkdir restored
  for day in {01..07}; do tar -xf ../mounted/2024/01/"$day"/desk/*.tar -C restored; done
  diff -r documents "restored$PWD/documents"
}
