#!/usr/bin/env bash
# Takes the pictures in docs/images again, by following the tutorial and opening the examples in the
# release binary. Needs Xvfb, xdotool and ImageMagick.
set -euo pipefail
cd "$(dirname "$0")/.."

otus=${OTUS:-target/release/otus}
home=$(mktemp -d)
export DISPLAY=${SCREEN:-:71} XDG_CONFIG_HOME=$home/config XDG_STATE_HOME=$home/state WINIT_X11_SCALE_FACTOR=1
unset WAYLAND_DISPLAY DBUS_SESSION_BUS_ADDRESS
Xvfb "$DISPLAY" -screen 0 1440x920x24 2>/dev/null &
screen=$!
editor=
trap 'kill $editor $screen 2>/dev/null; wait; rm -rf "$home"' EXIT
cp assets/examples/* "$home"
sleep 2

# Starts the editor afresh, WIDTH by HEIGHT, on a file if one is given.
start() {
  [ -z "$editor" ] || { kill "$editor" && wait "$editor" || true; }
  size=$1x$2
  rm -rf "$XDG_STATE_HOME"
  mkdir -p "$XDG_CONFIG_HOME/otus"
  echo "{\"version\": 1, \"theme\": \"light\", \"layout\": {\"size\": [$1, $2], \"side_width\": 440}}" \
    >"$XDG_CONFIG_HOME/otus/preferences.json"
  "$otus" ${3:+"$home/$3"} &
  editor=$!
  window=$(xdotool search --sync --onlyvisible --name Otus)
  xdotool windowmove "$window" 0 0 windowsize "$window" "$1" "$2" windowfocus --sync "$window"
  sleep 2
}
press() { for key in "$@"; do xdotool key "$key"; sleep 0.6; done; }
write() { xdotool type --delay 25 "$1"; sleep 0.8; }
enter() { write "$1"; press Return; }
click() { xdotool mousemove "$1" "$2" sleep 0.3 click 1 sleep 0.8; }
go_to() { press ctrl+f; enter "$1"; }

# Saves the window as NAME, or as much of it from the top as HEIGHT says.
picture() {
  xdotool mousemove 1439 919 sleep 1.5
  import -window root -crop "${size%x*}x${2:-${size#*x}}+0+0" +repage -strip "docs/images/$1.png"
}

start 1440 860 ensembles.ofn
press ctrl+r
go_to 'Cello'
go_to 'Street quartet'
press ctrl+shift+y
go_to 'Piano trio'
go_to 'String quartet'
picture editor

start 1280 920 barber.omn
go_to 'Self-shaver'
click 1010 182
picture steps
click 1255 88
press ctrl+7
click 143 95
click 110 195
for _ in $(seq 15); do press Right; done
picture tableau 700

start 1280 720 orchestra.omn
press ctrl+7
enter 'bergen Type Orchestra'
picture why-not 420

# The tutorial.
start 1280 720
press ctrl+n ctrl+alt+e
write $'Sandwich\r\tPloughmans\r\tVeggieSandwich\rFilling\r\tCheese\r\tHam\r\tPickle'
press ctrl+Return
go_to Cheese
press ctrl+j
click 110 87
press ctrl+e
enter hasFilling
go_to Ploughmans
click 420 279
enter 'hasFilling some Cheese'
click 420 279
write 'hasFilling some Pi'
sleep 4
picture tutorial-typing 480
press Tab Return
go_to VeggieSandwich
click 428 241
enter 'Sandwich and hasFilling only (not Ham)'
press ctrl+7
enter 'Ploughmans SubClassOf VeggieSandwich'
picture tutorial-why-not 460
click 943 218
press ctrl+shift+a
enter 'Ploughmans SubClassOf hasFilling some Ham'
press ctrl+shift+y
picture tutorial-broken
press ctrl+z
click 1255 88
press ctrl+3
enter 'hasFilling some Cheese'
picture tutorial-query 360

cp -r assets/project "$home"
git -C "$home/project" init --quiet
git -C "$home/project" add .
git -C "$home/project" -c user.name=Otus -c user.email=otus@example.org commit --quiet --message Start
start 1280 800 project/inst-edit.obo
go_to 'bowed string instrument'
press ctrl+e
enter 'Second editor'
for text in 'double bass' 'A bowed string instrument that is tuned in fourths from E1.' INST:editors; do
  write "$text"
  press Tab
done
write contrabass
picture new-term
press Return
go_to fiddle
press ctrl+m
write violin
picture merge
press Return ctrl+s ctrl+8
sleep 5
picture changes
