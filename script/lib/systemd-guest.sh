# shellcheck shell=bash
# What script/test-systemd runs as root in its guest, at each boot: the checks that $1 names.
set -eEuo pipefail
trap 'echo "FAILED: $BASH_COMMAND"; journalctl -b -n 60 -u weft -u weft-agent --no-pager; tail /srv/weft/logs/*.log' ERR
export WEFT_HOME=/srv/weft WEFT_NO_CACHE=1 HOME=/root

setting() { sed -n "s/^$1=//p" $WEFT_HOME/stack.properties; }
ok() { echo "ok: $1 ($SECONDS s)"; }
as_user() { su --login user --command "WEFT_NO_CACHE=1 $1"; }
has_parts() { pgrep --euid "$1" --full -- '-Dweft.part=' >/dev/null; }
is_ready() { curl --silent --fail --output /dev/null "http://127.0.0.1:$1/q/health/ready"; }

await() {
  local deadline=$((SECONDS + 2400))
  until "$@"; do
    ((SECONDS < deadline))
    sleep 5
  done
}

first_boot() {
  useradd --system owner
  useradd --create-home --shell /bin/bash user
  # A second stack, on other ports, for a unit that is installed without root.
  mkdir -p /home/user/.local/share
  cp -r $WEFT_HOME /home/user/.local/share/weft
  sed -i '/^port\./d; s/^WEFT_PORT=.*/WEFT_PORT=7500/' /home/user/.local/share/weft/stack.properties
  chown -R owner: $WEFT_HOME
  chown -R user: /home/user
  as_user 'weft service install'
  weft service install
  touch /root/installed
  ok "the units are installed"
  systemctl reboot
}

check_user_unit() {
  await has_parts user
  as_user 'weft service remove'
  if has_parts user; then false; fi
  [[ ! -e /home/user/.config/systemd/user/weft.service ]]
  ok "a user's unit starts at boot with nobody logged in, and is removed"
}

check_system_unit() {
  local part
  for part in history-service lock-service archive-service burner-agent; do await is_ready "$(setting port.$part)"; done
  await is_ready "$(setting WEFT_PORT)"
  has_parts owner
  if has_parts root || grep died $WEFT_HOME/logs/supervisor.log; then false; fi
  ok "the stack is back after the reboot, as the owner of its home"
}

second_boot() {
  check_user_unit
  check_system_unit
  weft service remove
  if has_parts owner || systemctl cat weft &>/dev/null; then false; fi
}

# Each port of the stack outside becomes the same port of this guest's loopback.
reach_stack() {
  local port
  printf '[Match]\nType=ether\n[Network]\nAddress=10.0.2.15/24\nLinkLocalAddressing=no\n' >/etc/systemd/network/stack.network
  systemctl start systemd-networkd
  for port in "$(setting WEFT_PORT)" "$(setting port.archive-service)" "$(setting port.broker)"; do
    systemd-run --quiet "--socket-property=ListenStream=127.0.0.1:$port" /lib/systemd/systemd-socket-proxyd "10.0.2.100:$port"
  done
  await is_ready "$(setting WEFT_PORT)"
}

start_agent() {
  [[ ! -e /dev/sr0 && ! -e /sys/module/sr_mod ]]
  dpkg --install /root/weft-agent_*.deb >/dev/null
  cat >/etc/weft/agent.env <<END
WEFT_AGENT_NAME=packaged
WEFT_AGENT_TOKEN=$(setting WEFT_ARCHIVE_AGENT_TOKENS | cut -d= -f2)
WEFT_AGENT_RECORDER=/dev/sr0
WEFT_ARCHIVE_SERVICE_URL=http://127.0.0.1:$(setting port.archive-service)
KAFKA_BOOTSTRAP_SERVERS=127.0.0.1:$(setting port.broker)
KAFKA_SECURITY_PROTOCOL=SASL_PLAINTEXT
KAFKA_SASL_MECHANISM=PLAIN
KAFKA_SASL_JAAS_CONFIG='org.apache.kafka.common.security.plain.PlainLoginModule required username="agent" password="$(setting kafka-password.agent)";'
END
  systemctl enable --now weft-agent
  # The recorder appears after the agent has started, as one on USB may.
  modprobe virtio_scsi
  await test -e /dev/sr0
  udevadm settle
}

archive_is() {
  curl --silent --header "Authorization: Bearer $(setting admin-token)" \
    "http://127.0.0.1:$(setting WEFT_PORT)/api/v1/archives" | grep -E "\"state\":\"($1)\"" >/dev/null
}

check_burn() {
  await archive_is 'VERIFIED|FAILED'
  archive_is VERIFIED
  [[ $(ps -o user:20= -p "$(systemctl show --value -p MainPID weft-agent)") == weft-agent ]]
  mount -t iso9660 -o ro /dev/sr0 /mnt
  (cd /mnt && sha256sum --quiet --strict -c SHA256SUMS)
  grep -qx 100000 /mnt/projects/app/SCCS/s.numbers
  umount /mnt
  ok "the packaged agent burns as its own user, and the disc mounts"
}

if [[ $1 == agent ]]; then
  reach_stack
  start_agent
  check_burn
elif [[ -e /root/installed ]]; then
  second_boot
else
  first_boot
  exit
fi
ok all
systemctl poweroff --force
