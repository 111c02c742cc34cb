# shellcheck shell=bash
# Builds the product for the launcher. target/built is as old as the sources that were built.

is_built() {
  [[ -f $1/target/built && -f $1/deploy/commands/target/weft.jar ]] || return 1
  # A read-only checkout runs what it has.
  [[ -w $1/target ]] || return 0
  [[ -z $(cd "$1" && find . \( -name target -o -name .git -o -name test -o -path ./e2e -o -path ./bench -o -path ./testing \) -prune \
    -o \( -name pom.xml -o -path '*/src/main/*' \) -newer target/built -print -quit) ]]
}

build() {
  "$1/script/mvn" -Dquick -Dmaven.test.skip=true -pl '!e2e,!bench' package </dev/null >"$1/target/build.log" 2>&1
}

# Maven keeps a generated class in its old module when an update moves it to another.
build_without_leftovers() {
  grep -q 'is the second jar that has' "$1/target/build.log" || return 1
  rm -rf "$1"/{libs/*,cli}/target/{classes,generated-sources,maven-status}
  build "$1"
}

build_if_needed() {
  # The end-to-end tests set WEFT_NO_BUILD, since they run the launcher while Maven is at work.
  if [[ -n ${WEFT_NO_BUILD:-} && -f $1/deploy/commands/target/weft.jar ]] || is_built "$1"; then return; fi
  if ! mkdir -p "$1/target" 2>/dev/null || [[ ! -w $1/target ]]; then
    echo "weft: $1 is not built, and is read-only" >&2
    echo "hint: run ./weft once as a user who can write there" >&2
    return 1
  fi
  (
    if command -v flock >/dev/null; then flock 9; fi
    if is_built "$1"; then exit; fi
    echo "weft: building; the first time, Maven downloads the libraries" >&2
    rm -f "$1/target/built"
    touch "$1/target/building"
    if ! build "$1" && ! build_without_leftovers "$1"; then
      { grep -m 8 -E '^(\[ERROR\]|weft:|hint:)' "$1/target/build.log" || true; } >&2
      echo "weft: the build failed; its log is $1/target/build.log" >&2
      exit 1
    fi
    mv "$1/target/building" "$1/target/built"
  ) 9>"$1/target/build.lock"
}
