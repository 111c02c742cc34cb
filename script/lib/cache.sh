# shellcheck shell=bash disable=SC2154,SC2030,SC2031
# The JVM's start-up cache, one for each kind of command. It needs root, jar, JAVA_HOME and jdk_build.
# A cache fits one JDK and one build, which its stamp names by its text and its time.

# jvm_for KIND: sets the array java to the JVM and its flags.
jvm_for() {
  java=("$JAVA_HOME/bin/java" "@$root/script/lib/jvm/all.options" "@$root/script/lib/jvm/$1.options" -cp "$jar"
    "-Djava.library.path=${jar%/*}/lib/linux/${HOSTTYPE/x86_64/amd64}")
  [[ $1 != daily ]] || java+=("@$root/script/lib/jvm/sparing.options")
}

is_current() {
  local stamp source
  [[ -r $1 && -r $1.stamp && ! $jar -nt $1.stamp && ! $jar -ot $1.stamp ]] || return 1
  IFS= read -r stamp <"$1.stamp" && [[ $stamp == "$jdk_build $JAVA_HOME $root" ]] || return 1
  for source in "$root"/script/lib/jvm/*; do
    [[ ! $source -nt $1 ]] || return 1
  done
}

# make_cache KIND FILE: records a rehearsal of the commands. If that fails, FILE is empty, so it is not tried again.
make_cache() (
  local draft=$2.draft rehearsal=weft.commands.WeftRehearsal
  case $1 in
    classic | reading | tree) rehearsal=weft.tools.sccs.${1^}Rehearsal ;;
    dmake) rehearsal=weft.tools.dmake.DmakeRehearsal ;;
    optical) rehearsal=weft.tools.cdrtools.OpticalRehearsal ;;
    disc | daily | status) rehearsal=weft.commands.${1^}Rehearsal ;;
  esac
  exec </dev/null >"$2.log" 2>&1
  rm -rf "$draft" && mkdir -p "$draft/stage" && cd "$draft/stage" || exit 1
  trap 'rm -rf "$draft"' EXIT
  echo "$jdk_build $JAVA_HOME $root" >../stamp && touch -r "$jar" ../stamp || exit 1
  jvm_for "$1"
  java=(env -i LC_ALL=C.UTF-8 PATH=/usr/bin:/bin "${java[@]}" -XX:AOTConfiguration=../recording)
  if ! { "${java[@]}" -XX:AOTMode=record "$rehearsal" && "${java[@]}" -XX:AOTMode=create -XX:AOTCache=../cache; }; then
    rm -f ../cache && : >../cache
  fi
  # A cache that a crash had cut short would crash the JVM.
  chmod 644 ../cache ../stamp && sync ../cache && mv -f ../cache "$2" && mv -f ../stamp "$2.stamp"
)

# use_cache KIND [make|wait]: adds the cache to java. It is kept beside the jars, or else in the user's cache folder.
use_cache() {
  local folder=${jar%/*}/cache name=$1-${JAVA_HOME##*/}.aot
  if ! is_current "$folder/$name"; then
    if [[ ! -O ${jar%/*} || ! -w ${jar%/*} ]]; then
      folder=${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}
      # The JVM runs what a cache holds, so another user's is never taken, as under sudo.
      [[ $folder == /* && (-O $folder || (! -e $folder && -O ${folder%/*})) ]] || return 0
      folder+=/weft/${root//\//%}
    fi
    if [[ -n ${2:-} ]] && ! is_current "$folder/$name"; then
      # A command that finds another at this work goes on without a cache, unless it is to wait.
      (
        [[ $2 == wait ]] && patience=() || patience=(-n)
        umask 022
        mkdir -p "$folder" && exec 9>"$folder/$name.lock" && flock "${patience[@]}" 9 && ! is_current "$folder/$name" || exit
        [[ ! -t 8 ]] || echo "weft: making the start-up cache, once" >&8
        make_cache "$1" "$folder/$name"
      ) 8>&2 2>/dev/null || true
    fi
    is_current "$folder/$name" || return 0
  fi
  [[ ! -s $folder/$name ]] || java+=("-XX:AOTCache=$folder/$name")
}
