# shellcheck shell=bash
# Breaks one safeguard in a copy of the checkout, to show that the chaos run's checker notices.

# Edits the file $1 with the sed script $2, which must change it.
sabotage() {
  local file
  file=$(find . -path "*/src/main/*/$1")
  sed -z -E -i.whole "$2" "$file"
  ! cmp -s "$file" "$file.whole" || { echo "script/chaos: $1 has changed; mend ${BASH_SOURCE[0]}" >&2 && return 1; }
  rm "$file.whole"
}

run_broken() {
  local copy=target/chaos/broken-$1 service=history-service run=(embedded 0 600) expected
  ./weft --version >/dev/null
  rm -rf "$copy"
  mkdir -p "$copy"
  tar -c --exclude=./target --exclude=./.git --exclude=./e2e/target/stacks . | tar -x -C "$copy"
  cd "$copy" || return
  case $1 in
    swap)
      sabotage ProjectWriter.java 's/and part = \? and sha256 = \?/and part = ? and ? is not null/'
      expected='content|audit'
      ;;
    seal)
      sabotage Sealing.java 's/sealer\.seal\(seal\);//'
      expected=lock
      ;;
    claim)
      sabotage Slots.java 's/and agent = \? and result is null/and ? is not null and result is null/'
      sabotage catalogue/Orders.java 's/job = \? and agent = \? and result/job = ? and ? is not null and result/'
      service=archive-service expected=burn
      ;;
    sync)
      sabotage Durable.java 's/(StandardOpenOption\.READ\)\) \{\s*)channel\.force\(true\);/\1channel.size();/'
      run=(power 2 60) expected='answer|content|audit'
      ;;
  esac
  script/mvn --quiet -Dquick -DskipTests package -pl "$service" -am
  if ! WEFT_NO_BUILD=1 script/chaos "${run[@]}" >chaos.log 2>&1 && grep -E -m 3 "^VIOLATION ($expected):" chaos.log; then
    echo "ok: with the $1 broken, the checker fails"
  else
    echo "FAILED: the checker did not notice the broken $1; see $copy/chaos.log"
    return 1
  fi
}
