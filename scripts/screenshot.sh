#!/bin/bash
# Takes docs/images/editor.png again: the Ensembles example in the release binary, on a virtual display.
# Needs Xvfb, xdotool and ImageMagick. OTUS names another binary; SCREEN another display than :71.
set -euo pipefail
cd "$(dirname "$0")/.."

[[ -n ${OTUS:-} ]] || cargo build --release
home=$(mktemp -d)
started=()
trap 'kill "${started[@]}" 2>/dev/null; wait; rm -rf "$home"' EXIT

export DISPLAY=${SCREEN:-:71} XDG_CONFIG_HOME=$home XDG_STATE_HOME=$home WINIT_X11_SCALE_FACTOR=1
unset WAYLAND_DISPLAY
Xvfb "$DISPLAY" -screen 0 1440x860x24 2>/dev/null &
started+=($!)
mkdir "$home/otus"
echo '{"version": 1, "theme": "light", "layout": {"size": [1440, 860], "side_width": 440}}' >"$home/otus/preferences.json"
cp assets/examples/ensembles.ofn "$home"
sleep 2
"${OTUS:-target/release/otus}" "$home/ensembles.ofn" &
started=($! "${started[@]}")

window=$(xdotool search --sync --name 'ensembles.ofn')
xdotool windowmove "$window" 0 0 windowfocus --sync "$window" mousemove 1200 800
press() { for key in "$@"; do xdotool key "$key"; sleep 0.5; done; }
write() { xdotool type "$1"; sleep 0.8; }
go_to() { press ctrl+f; write "$1"; press Return; }

sleep 1
press ctrl+r
go_to 'Cello'
go_to 'Street quartet'
press ctrl+shift+y
go_to 'Piano trio'
go_to 'String quartet'
import -window root -strip docs/images/editor.png
