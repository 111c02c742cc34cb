# shellcheck shell=bash disable=SC2016,SC2154
# Adding parity to an image. No command does only that, so AddParity.java calls what `weft disc build` calls.
# shellcheck source=bench/discs.sh
. "$root/bench/discs.sh"
needs dvdisaster dvdisaster

input "noise-$megabytes" noise "$megabytes"
"$weft" disc build "$inputs/noise-$megabytes" -o ours.iso --parity 0 >/dev/null
cp ours.iso theirs.iso
"$JAVA_HOME/bin/javac" -cp "$root/deploy/commands/target/weft.jar" -d . "$root/bench/src/main/java/weft/bench/AddParity.java"

add() {
  "$JAVA_HOME/bin/java" -XX:+UseSerialGC --add-exports java.base/jdk.internal.module=ALL-UNNAMED \
    -cp "$root/deploy/commands/target/weft.jar:." weft.bench.AddParity ours.iso
}

measure bare 1 'openssl dgst -md5 theirs.iso >/dev/null'
measure rs03 1 'dvdisaster -i theirs.iso -mRS03 -o file -e theirs.ecc -n "20 %" -x "$(nproc)" -c >dvdisaster.log 2>&1'
measure ours 3 add 'truncate -r theirs.iso ours.iso'
measure rs02 1 'rs02 theirs.iso'
agree 'the images with parity' cmp ours.iso theirs.iso
report "Adding 20% parity to $megabytes MB" 'dvdisaster -mRS02' "$rs02" "$ours" MD5 "$bare"
report "Adding 20% parity to $megabytes MB" "dvdisaster -mRS03 -o file -x $(nproc)" "$rs03" "$ours" MD5 "$bare"
