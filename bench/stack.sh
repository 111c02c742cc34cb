# shellcheck shell=bash disable=SC2034,SC2154
# The servers of a row: an embedded stack and svnserve, on loopback. Both end with the row.

export WEFT_HOME=$PWD/home WEFT_ARCHIVE_CRON=off XDG_CONFIG_HOME=$PWD/config
unset WEFT_URL WEFT_TOKEN
export WEFT_PORT=
svnserve_pid=
trap '"$weft" down >/dev/null; [[ -z $svnserve_pid ]] || kill "$svnserve_pid"' EXIT

free_port() {
  local port
  while port=$((12000 + RANDOM % 3000)) && grep -qi ":$(printf %04X $port) " /proc/net/tcp; do :; done
  echo $port
}

start_weft() {
  WEFT_PORT=${WEFT_PORT:-$(free_port)}
  # Class archives would be made while the row is timed.
  WEFT_NO_CACHE=${no_archives-1} "$weft" up >/dev/null
  api=http://127.0.0.1:$WEFT_PORT/api/v1
  token=$(sed -n 's/^admin-token=//p' "$WEFT_HOME/stack.properties")
}

svn() {
  command svn --config-dir "$XDG_CONFIG_HOME/svn" --non-interactive "$@"
}

# start_svn TREE: serves TREE as revision 1 at $svn_url, with Subversion's defaults, which sync.
start_svn() {
  local port
  needs svnserve subversion
  port=$(free_port)
  svn_url=svn://127.0.0.1:$port
  svnadmin create repository
  printf '[general]\nanon-access = write\npassword-db = passwd\n' >repository/conf/svnserve.conf
  # Only a named user can take a lock.
  printf '[users]\nbench = bench\n' >repository/conf/passwd
  svn import -q -m Import "$1" "file://$PWD/repository"
  svnserve -d --foreground --listen-host 127.0.0.1 --listen-port "$port" -r repository 3>&- &
  svnserve_pid=$!
  until svn info "$svn_url" &>/dev/null; do
    kill -0 "$svnserve_pid" || fail "svnserve did not start."
    sleep 0.1
  done
}

# text_tree FOLDERS LINES DIR [EDITION]: 100 files in each folder, no two alike.
text_tree() {
  seq -f "$3/d%g" 0 $(($1 - 1)) | xargs mkdir -p
  awk -v folders="$1" -v lines="$2" -v root="$3" -v edition="${4:+, edition $4}" 'BEGIN {
    for (n = 0; n < folders * 100; n++) {
      path = "d" int(n / 100) "/f" n % 100
      file = root "/" path
      for (line = 0; line < lines; line++) print "This is line " line " of the file " path (line ? "" : edition) >file
      close(file)
    }
  }'
}

# Deleting is left to the end, since ext4 is slow to reuse the inodes that it has just freed.
aside() { [[ ! -e $1 ]] || mv "$1" "$(mktemp -u old.XXXXXX)"; }

# checkins URL CLIENTS LAP...: prints the seconds of each lap of that many commits per client.
checkins() {
  WEFT_TOKEN=$token "$JAVA_HOME/bin/java" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 \
    "$root/bench/src/main/java/weft/bench/Checkins.java" "$@"
}
