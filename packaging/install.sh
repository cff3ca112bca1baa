#!/bin/sh
# Installs the two programs, the icon, the desktop entry and the shell completions:
#   install.sh [PREFIX]
# PREFIX is /usr/local for root, and ~/.local for anyone else. DESTDIR goes before it.
set -eu
here=$(cd "$(dirname "$0")/.." && pwd)
programs=${PROGRAMS:-$here/bin}
if [ "$(id -u)" -eq 0 ]; then usual=/usr/local; else usual=$HOME/.local; fi
prefix=${1:-$usual}
root=${DESTDIR:-}$prefix
id=org.watchbook.Watchbook

install -D -m 755 -t "$root/bin" "$programs/watchbook" "$programs/watchbook-cli"
install -D -m 644 "$here/assets/icon.svg" "$root/share/icons/hicolor/scalable/apps/$id.svg"
install -D -m 644 "$here/LICENSE" "$root/share/doc/watchbook/copyright"
install -d "$root/share/applications" "$root/share/bash-completion/completions" "$root/share/zsh/site-functions" "$root/share/fish/vendor_completions.d"
# The whole path, since ~/.local/bin is not always on a desktop's PATH.
{
	grep -v '^Exec=' "$here/packaging/$id.desktop"
	printf 'Exec="%s/bin/watchbook"\n' "$prefix"
} >"$root/share/applications/$id.desktop"
"$programs/watchbook-cli" completion bash >"$root/share/bash-completion/completions/watchbook-cli"
"$programs/watchbook-cli" completion zsh >"$root/share/zsh/site-functions/_watchbook-cli"
"$programs/watchbook-cli" completion fish >"$root/share/fish/vendor_completions.d/watchbook-cli.fish"
[ -n "${DESTDIR:-}" ] || echo "Installed watchbook and watchbook-cli in $prefix/bin"
