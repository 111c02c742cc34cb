#!/bin/bash
# keys.sh FROM TO: copies the certificate and key for each image's user. Compose's own secrets keep
# the host's owner and mode, so no container could read a key that is private on the host.
set -euo pipefail
umask 077
for user in weft:7420 postgres:999 kafka:1000; do
  folder=$2/${user%:*}
  install -d -m 700 -o "${user#*:}" "$folder"
  cp "$1"/{ca,cert,key}.pem "$folder"
  { cat "$1/key.pem" && echo && cat "$1/cert.pem"; } >"$folder/server.pem"
  chown "${user#*:}" "$folder"/*.pem
done
