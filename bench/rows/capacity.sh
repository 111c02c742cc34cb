# shellcheck shell=bash disable=SC2154,SC2034
# The production layout: its memory as a project grows tenfold, and 200 users who work at once.
# shellcheck source=bench/stack.sh
. "$root/bench/stack.sh"

production=$root/deploy/one-machine/weft-production home=$PWD/production
# PostgreSQL runs as another user if this is root.
chmod a+x "$work" .
trap '"$production" down "$home" >/dev/null' EXIT
WEFT_PORT=$((15000 + RANDOM % 40 * 50)) "$production" up "$home" >/dev/null 3>&-
eval "$("$production" env "$home")"
api=$WEFT_URL/api/v1
"$JAVA_HOME/bin/keytool" -importcert -noprompt -keystore trusted -storepass trusted -file "$WEFT_CA_FILE" 2>/dev/null

# usage: prints each kind of part with its processor seconds and resident MB, over all its replicas.
usage() {
  local file name pid
  for file in "$home"/run/*.pid; do
    name=${file##*/} pid=$(<"$file")
    ps -o pid= -p "$pid" --ppid "$pid" | while read -r pid; do
      awk -v name="${name%.pid}" '/^Pss:/ { size = $2 } FILENAME ~ /stat$/ { time = $14 + $15 + $16 + $17 }
        END { sub(/-[0-9]$/, "", name); print name, time / 100, size / 1024 }' "/proc/$pid/smaps_rollup" "/proc/$pid/stat" 2>/dev/null || true
    done
  done | awk '{ time[$1] += $2; size[$1] += $3 } END { for (name in time) print name, time[name], size[name] }' | sort
}

memory() { usage | awk '$3 > 20 { printf "%s %d, ", $1, $3; all += $3 } END { printf "in all %d MB", all }'; }

team() {
  "$JAVA_HOME/bin/java" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Djavax.net.ssl.trustStore=trusted \
    -Djavax.net.ssl.trustStorePassword=trusted "$root/bench/src/main/java/weft/bench/Team.java" "$api/projects/large" tokens "$@"
}

for size in small:20 large:200; do
  input "text-${size#*:}00" text_tree "${size#*:}" 100
  measure seconds 1 "'$weft' import '$inputs/text-${size#*:}00' ${size%:*} >/dev/null"
  measure whole 1 "'$weft' checkout ${size%:*} ${size%:*} >/dev/null"
  remark "Production, ${size#*:}00 files: the import takes $seconds s and a checkout $whole s. Memory then: $(memory)."
done

for ((user = 0; user < 200; user++)); do
  curl -fsS --cacert "$WEFT_CA_FILE" -H "Authorization: Bearer $WEFT_TOKEN" --json "{\"name\": \"user$user\"}" "$api/users" |
    sed 's/.*"token":"\([^"]*\)".*/\1\n/'
done >tokens

team 40 0 >warming
usage >before
read -r count rate median slowest < <(team 40 0)
remark "200 users without a pause: $rate check-ins a second; median $median s, 99th percentile $slowest s." \
  "Processor ms for each: $(usage | join before - | awk -v count="$count" '$4 - $2 > 0.1 { printf "%s %.1f, ", $1, ($4 - $2) * 1000 / count
    all += $4 - $2 } END { printf "in all %.1f", all * 1000 / count }'). Memory: $(memory)."

team 60 20 >mixed &
users=$!
(measure seconds 1 "'$weft' archive run large --wait >/dev/null" && echo "$seconds" >archived) &
archive=$!
for ((checkouts = 0; $(wc -l <mixed) == 0; checkouts++)); do
  kill -0 $users || break
  "$weft" checkout --only "d$checkouts" large "part-$checkouts" >/dev/null
done
wait $users
wait $archive
read -r count rate median slowest <mixed
"$weft" audit large >/dev/null
remark "200 users who pause 20 s, beside $checkouts checkouts of 100 files and an archive of $(<archived) s:" \
  "$rate check-ins a second; median $median s, 99th percentile $slowest s. Memory: $(memory)."
