# shellcheck shell=bash
# Sourced by the launcher and the scripts. Reads each JDK's release file, since starting one is slow.

is_jdk25() {
  local line
  [[ -x $1/bin/java && -x $1/bin/$2 && -r $1/release ]] || return 1
  while IFS= read -r line; do
    if [[ $line =~ ^JAVA_VERSION=\"([0-9]+) ]]; then
      ((BASH_REMATCH[1] >= 25))
      return
    fi
  done <"$1/release"
  return 1
}

# Exports JAVA_HOME as a JDK 25 or later, or says how to get one and fails.
# With the argument "java", a runtime without a compiler will do.
# shellcheck disable=SC2120
find_jdk() {
  local home on_path needs=${1:-javac}
  if [[ -n ${JAVA_HOME:-} ]] && is_jdk25 "$JAVA_HOME" "$needs"; then return; fi
  on_path=$(readlink -f "$(command -v java)" 2>/dev/null) || on_path=
  for home in "${on_path%/bin/java}" /usr/lib/jvm/*25* /usr/lib/jvm/* /opt/*jdk* \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/*; do
    if is_jdk25 "$home" "$needs"; then
      export JAVA_HOME=$home
      return
    fi
  done
  echo "weft: no JDK 25 was found" >&2
  echo "hint: install one (Debian 13: apt install openjdk-25-jdk-headless; or Eclipse Temurin 25), or set JAVA_HOME to it" >&2
  return 1
}
