#!/usr/bin/env bash
# Builds a .deb and a tarball of the release binary, in target/package. Needs dpkg-deb and binutils.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --release --locked
otus=target/release/otus
version=$("$otus" --version | cut -d' ' -f2)
out=target/package
root=$out/root
share=$root/usr/share
rm -rf "$out"
umask 022

# Writes standard input to a file, making its folder.
put() { install -Dm644 /dev/stdin "$1"; }

install -Dm755 -s "$otus" "$root/usr/bin/otus"
put "$share/applications/otus.desktop" <assets/linux/otus.desktop
put "$share/mime/packages/otus.xml" <assets/linux/otus.xml
put "$share/icons/hicolor/scalable/apps/otus.svg" <assets/otus.svg
"$otus" completions bash | put "$share/bash-completion/completions/otus"
"$otus" completions zsh | put "$share/zsh/vendor-completions/_otus"
"$otus" completions fish | put "$share/fish/vendor_completions.d/otus.fish"
"$otus" man-pages "$share/man/man1"
gzip -9n "$share"/man/man1/*.1

doc=$share/doc/otus
mkdir -p "$doc"
cp -r README.md docs LICENSE-MIT LICENSE-APACHE assets/examples "$doc"
{
  echo "Otus's own code is MIT OR Apache-2.0: see LICENSE-MIT and LICENSE-APACHE."
  echo "The binary links the crates below, whose sources Cargo fetches by these names and versions."
  echo "Those under the LGPL-3.0 can be replaced by building Otus from its source with other versions."
  echo
  cargo tree --locked --package otus --edges normal,no-proc-macro --prefix none --format '{p}: {l}' |
    grep -v '^otus' | sed 's/ (\*)$//' | sort -u
} | put "$doc/copyright"
for licence in LGPL-3 GPL-3; do put "$doc/LICENSE-$licence" <"/usr/share/common-licenses/$licence"; done

tarball=otus-$version-$(uname -m)-linux
tar -czf "$out/$tarball.tar.gz" --owner=0 --group=0 -C "$root" --transform "s|^usr|$tarball|" usr

# The graphics libraries are loaded when the window opens, so the command line works without them.
glibc=$(objdump -T "$otus" | grep -o 'GLIBC_[0-9.]*' | sort -uV | tail -n1)
put "$root/DEBIAN/control" <<CONTROL
Package: otus
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: ${MAINTAINER:-The Otus contributors}
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: libc6 (>= ${glibc#GLIBC_}), libgcc-s1
Recommends: libegl1, libgl1, libx11-xcb1, libxcursor1, libxi6, libxkbcommon-x11-0, xdg-desktop-portal | zenity
Section: science
Priority: optional
Description: OWL 2 ontology editor with its own reasoner
 Otus edits ontologies in Manchester syntax, shows what follows from them as
 they change, and explains why or why not. It is also a command line.
CONTROL
dpkg-deb --root-owner-group --build "$root" "$out" >/dev/null
rm -r "$root"
ls "$out"/*
