# shellcheck shell=bash
# Installs the Debian packages that the tests use, where that needs no password.

test_packages=(age cssc rcs xorriso genisoimage postgresql chromium fonts-dejavu-core shellcheck xz-utils zstd patch make bmake cmake gcc libc6-dev git bsdutils strace curl openssl
  wodim cedar-backup3 eject cdrskin cdrdao dvd+rw-tools sg3-utils gddrescue dvdisaster e2fsprogs xfsprogs systemd faketime
  subversion git-lfs iproute2 tcpdump nginx-light wine wine64 unzip)

install_test_packages() {
  local package missing=() as_root=()
  command -v apt-get >/dev/null || return 0
  for package in "${test_packages[@]}"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo -n)
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  echo "Installing ${missing[*]}"
  if ! { "${apt[@]}" update && "${apt[@]}" install -y --no-install-recommends "${missing[@]}"; } >/dev/null; then
    echo "Could not install them, so the tests that use them are skipped. As root: apt-get install ${missing[*]}" >&2
  fi
}

# Puts more programs into the user's cache, unless they are on PATH.
install_test_tools() {
  local place=${XDG_CACHE_HOME:-$HOME/.cache}/weft/tools
  local PATH=$PATH:$place/conda/bin:$place/usr/bin
  mkdir -p "$place"
  if ! { command -v weed && command -v docker-compose; } >/dev/null && command -v micromamba >/dev/null; then
    echo "Installing seaweedfs and docker-compose into $place"
    micromamba create --yes --quiet --prefix "$place/conda" --override-channels --channel conda-forge seaweedfs=4.18 docker-compose >/dev/null || true
  fi
  if [[ ! -d $place/windows/Library/lib/jvm ]] && command -v micromamba >/dev/null; then
    echo "Installing a JDK for Windows into $place"
    micromamba create --yes --quiet --prefix "$place/windows" --platform win-64 --no-deps --override-channels --channel conda-forge openjdk=24.0.2 >/dev/null || true
  fi
  # Only unpacked, since installing it would start a server.
  if ! command -v promtool >/dev/null && command -v apt-get >/dev/null; then
    (cd "$place" && apt-get -qq download prometheus 2>/dev/null && dpkg-deb --fsys-tarfile prometheus_*.deb | tar -x ./usr/bin/promtool) || true
    rm -f "$place"/prometheus_*.deb
  fi
}
