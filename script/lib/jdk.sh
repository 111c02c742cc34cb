# shellcheck shell=bash
# Sourced by the launcher and the scripts. Reads each JDK's release file, since starting one is slow.

# Also sets jdk_build, which tells this JDK from its updates.
is_jdk25() {
  local release build
  [[ -x $1/bin/java && -x $1/bin/$2 && -r $1/release ]] || return 1
  read -r -d '' release <"$1/release" || true
  build=${release#*JAVA_RUNTIME_VERSION=\"}
  release=${release#*JAVA_VERSION=\"}
  # shellcheck disable=SC2034
  jdk_build=${release%%\"*}/${build%%[\"$'\n']*}
  release=${release%%[!0-9]*}
  ((${release:-0} >= 25))
}

# Exports JAVA_HOME as a JDK 25 or later, or says how to get one and fails.
# With the argument "java", a runtime without a compiler will do.
# shellcheck disable=SC2120
find_jdk() {
  local home on_path needs=${1:-javac}
  if [[ -n ${JAVA_HOME:-} ]] && is_jdk25 "$JAVA_HOME" "$needs"; then return; fi
  hash java 2>/dev/null || true
  # Each process that the launcher starts adds to every command's time.
  for on_path in /usr/lib/jvm/*/bin/java ''; do
    [[ ! $on_path -ef ${BASH_CMDS[java]:-} ]] || break
  done
  [[ -n $on_path || -z ${BASH_CMDS[java]:-} ]] || on_path=$(readlink -f "${BASH_CMDS[java]}")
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
