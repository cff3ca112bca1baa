#!/bin/sh
# Installs the Debian packages that are missing for some kinds of work: needs.sh build test
# On any other system it names what to install, and goes on.
set -eu

build="gcc libc6-dev pkg-config libgl1-mesa-dev libgl1-mesa-dri libx11-dev libxcursor-dev libxrandr-dev libxinerama-dev libxi-dev libxxf86vm-dev libxkbcommon-dev"
screen="xvfb xauth xdotool fonts-noto-cjk fonts-noto-core fonts-symbola"
readers="qpdf poppler-utils python3-openpyxl libtiff-tools zbar-tools tesseract-ocr tesseract-ocr-eng ghostscript"
servers="cups-daemon cups-ipp-utils hylafax-server hylafax-client iproute2 util-linux qemu-user"

wanted=
for kind in "$@"; do
	case $kind in
	build) wanted="$wanted $build" ;;
	test) wanted="$wanted $screen $readers $servers" ;;
	pictures) wanted="$wanted $screen poppler-utils" ;;
	dist) wanted="$wanted gcc-mingw-w64-x86-64 zip dpkg" ;;
	bench)
		wanted="$wanted $screen ghostscript chromium time"
		# Node's own package includes npm, and conflicts with Debian's.
		command -v npm >/dev/null || wanted="$wanted nodejs npm"
		;;
	*) echo "needs.sh: no kind of work is called $kind" >&2 && exit 2 ;;
	esac
done

if ! command -v go >/dev/null; then
	echo "Go is not installed. Install Go 1.26 or later from https://go.dev/dl/, and run this again." >&2
	exit 1
fi

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
	case $(uname -s) in
	Darwin) echo "The window needs Xcode's command line tools: xcode-select --install" ;;
	MINGW* | MSYS*) echo "The window needs a C compiler: pacman -S mingw-w64-x86_64-gcc" ;;
	*) echo "The window needs a C compiler and the headers of OpenGL and X11. On Fedora: dnf install gcc mesa-libGL-devel libXcursor-devel libXrandr-devel libXinerama-devel libXi-devel libXxf86vm-devel" ;;
	esac
	echo "Nothing is installed for you on this system. Debian's names for all that is used:$wanted"
	exit 0
fi

missing=
for package in $wanted; do
	dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root=
if [ "$(id -u)" -ne 0 ]; then
	if ! command -v sudo >/dev/null; then
		echo "These packages are missing, and there is no sudo. As root, run: apt-get install$missing" >&2
		exit 1
	fi
	as_root=sudo
fi
echo "Installing the missing system packages${as_root:+, with sudo}:$missing"
case $missing in
*cups-daemon* | *hylafax-server*) echo "Debian may start CUPS and HylaFAX as services. The tests run their own copies, so you can disable those." ;;
esac
$as_root apt-get update -qq
# shellcheck disable=SC2086 # one word a package
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
