# shellcheck shell=bash disable=SC2154
# The stores of Weft, Subversion, git and restic after successive releases of real binaries from Maven Central.
# shellcheck source=bench/stack.sh
. "$root/bench/stack.sh"
needs restic restic
needs unzip unzip

# fetch COORDINATES FILE
fetch() {
  local folder
  folder=$(mktemp -d -p "$PWD")
  "$root/script/mvn" --quiet --non-recursive dependency:copy "-Dartifact=$1" "-DoutputDirectory=$folder"
  mv "$folder"/* "$2"
}

# release SERIES VERSION FILE
release() {
  case $1 in
    protoc) fetch "com.google.protobuf:protoc:$2:exe:linux-x86_64" "$3" ;;
    rocksdb.jar) fetch "org.rocksdb:rocksdbjni:$2:jar:linux64" "$3" ;;
    rocksdb.so)
      input "rocksdb.jar-$2" release rocksdb.jar "$2"
      unzip -p "$inputs/rocksdb.jar-$2" librocksdbjni-linux64.so >"$3"
      ;;
    kafka-clients.jar) fetch "org.apache.kafka:kafka-clients:$2" "$3" ;;
    icu4j.jar) fetch "com.ibm.icu:icu4j:$2" "$3" ;;
  esac
}

bytes_in() { find "$@" -type f -printf '%s\n' | awk '{ sum += $1 } END { printf "%.1f MB", sum / 1e6 }'; }

# series NAME VERSION...: commits each release in turn as the one file of a new project.
series() {
  local name=$1 version files=() stored
  mkdir -p "$name/seed" && cd "$name" || exit
  echo first >seed/first
  "$weft" import seed "$name" >/dev/null
  "$weft" checkout "$name" ours >/dev/null
  svnadmin create repository
  svn checkout -q "file://$PWD/repository" theirs
  git init -q git
  restic init --quiet --repo restic
  for version in "${@:2}"; do
    input "$name-$version" release "$name" "$version"
    files+=("$inputs/$name-$version")
    ((${#files[@]} == 1)) || (cd ours && "$weft" edit file >/dev/null)
    for side in ours theirs git; do cat "${files[-1]}" >$side/file; done
    ((${#files[@]} > 1)) || { (cd ours && "$weft" add file >/dev/null) && svn add -q theirs/file; }
    (cd ours && "$weft" checkin -m "$version" >/dev/null)
    svn commit -q -m "$version" theirs
    git -C git add file
    git -C git -c user.name=bench -c user.email=bench@example.org commit -q -m "$version"
    restic backup --quiet --repo restic git/file
    agree "release $version" cmp "${files[-1]}" <(cd ours && "$weft" cat file)
  done
  git -C git gc --quiet
  stored=$("$weft" project list --json | sed -n "/\"$name\"/s/.*\"stored\":\([0-9]*\).*/\1/p")
  remark "| $name, $2 to ${*: -1} | ${#files[@]} | $(bytes_in "${files[@]}") | $(awk "BEGIN { printf \"%.1f MB\", $stored / 1e6 }") |" \
    "$(bytes_in repository/db/revs) | $(bytes_in git/.git/objects) | $(bytes_in restic) |"
  cd .. || exit
}

export RESTIC_PASSWORD=bench RESTIC_CACHE_DIR=$PWD/restic-cache GIT_CONFIG_GLOBAL=/dev/null
start_weft
remark '| Series | Releases | Unpacked | Weft | Subversion | git | restic |'
remark '| --- | --- | --- | --- | --- | --- | --- |'
series protoc 4.33.2 4.33.3 4.33.4 4.33.5 4.34.0 4.34.1 4.34.2 4.35.0
series rocksdb.so 10.0.1 10.1.3 10.2.1 10.4.2 10.5.1 10.6.2
series rocksdb.jar 10.0.1 10.1.3 10.2.1 10.4.2 10.5.1 10.6.2
series kafka-clients.jar 4.0.1 4.0.2 4.1.0 4.1.1 4.1.2 4.2.0 4.2.1 4.2.2
series icu4j.jar 75.1 76.1 77.1 78.1 78.2 78.3
