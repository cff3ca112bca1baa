#!/bin/sh
# Makes the Linux archive and the .deb in dist/, from the programs in a folder: linux.sh PROGRAMS VERSION
set -eu
umask 022
programs=$1 version=$2
arch=$(dpkg --print-architecture)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

name=watchbook-$version-linux-$arch
mkdir -p "$work/$name/bin" "$work/$name/assets" "$work/$name/packaging"
cp "$programs/watchbook" "$programs/watchbook-cli" "$work/$name/bin"
cp assets/icon.svg "$work/$name/assets"
cp packaging/install.sh packaging/*.desktop packaging/*.service "$work/$name/packaging"
cp -R LICENSE README.md docs "$work/$name"
tar -C "$work" --owner=0 --group=0 -czf "dist/$name.tar.gz" "$name"

DESTDIR=$work/deb PROGRAMS=$programs packaging/install.sh /usr
mv "$work/deb/usr/share/zsh/site-functions" "$work/deb/usr/share/zsh/vendor-completions"
cp -R README.md docs packaging/*.service "$work/deb/usr/share/doc/watchbook"
libc=$(getconf GNU_LIBC_VERSION | cut -d' ' -f2)
mkdir "$work/deb/DEBIAN"
cat >"$work/deb/DEBIAN/control" <<END
Package: watchbook
Version: $version
Architecture: $arch
Maintainer: Watchbook <watchbook@example.org>
Installed-Size: $(du -sk "$work/deb/usr" | cut -f1)
Depends: libc6 (>= $libc), libgl1, libx11-6, libxcursor1, libxrandr2, libxinerama1, libxi6, libxxf86vm1
Recommends: fonts-noto-cjk, fonts-noto-core, xdg-utils
Section: misc
Priority: optional
Description: offline incident book for a control tower or a radio network
 Forms, alerting lists and deadlines, with fax-ready pages and sync between
 stations when there is a network.
END
dpkg-deb --root-owner-group --build "$work/deb" "dist/watchbook_${version}_$arch.deb"
