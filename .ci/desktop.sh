# Sourced by the steps that drive a program in a real window. It starts an X server; no window manager is needed.
# Files go in $scratch, and its logs are shown on failure.
# shellcheck shell=bash

readonly PATIENCE=60 # Seconds, for each step.

scratch=$(mktemp -d)
server='' program=''
clean_up() {
    for process in $program $server; do
        kill "$process" 2>/dev/null || true
        wait "$process" 2>/dev/null || true
    done
    rm -rf "$scratch"
}
trap clean_up EXIT
trap 'exit 1' INT TERM

fail() {
    echo "error: $1" >&2
    tail -n 40 "$scratch"/*.log >&2
    exit 1
}

is_running() { kill -0 "$1" 2>/dev/null; }
has_ended() { ! is_running "$1"; }

# await WHAT COMMAND...: repeats the command until it succeeds.
await() {
    local what=$1 deadline=$((SECONDS + PATIENCE))
    shift
    until "$@"; do
        [[ -z $program ]] || is_running "$program" || "$@" || fail "the program ended before $what"
        ((SECONDS < deadline)) || fail "timed out waiting for $what"
        sleep 0.2
    done
    echo "ok: $what"
}

find_window() { window=$(xdotool search --onlyvisible --name "^$1" 2>/dev/null); }

# launch TITLE COMMAND...: starts a program, and focuses its window.
launch() {
    "${@:2}" >"$scratch/program.log" 2>&1 &
    program=$!
    await "the window '$1'" find_window "$1"
    xdotool windowfocus --sync "$window"
}

# The window's middle, which has no text, holds many colours and is not as it last was.
last_picture=''
shows_new_picture() {
    local figures colours picture
    figures=$(import -silent -window "$window" miff:- 2>/dev/null |
        convert - -gravity center -crop 90%x50%+0+30 +repage -format '%k %#' info: 2>/dev/null) ||
        return 1
    read -r colours picture <<<"$figures"
    ((colours > 20)) && [[ $picture != "$last_picture" ]] && last_picture=$picture
}

# Escape ends the program, with success.
quit() {
    local status=0
    xdotool keydown Escape
    await "the exit" has_ended "$program"
    xdotool keyup Escape
    wait "$program" || status=$?
    program=''
    ((status == 0)) || fail "the program exited with status $status"
}

Xvfb -displayfd 3 -screen 0 1280x800x24 -nolisten tcp -noreset \
    3>"$scratch/display" 2>"$scratch/xvfb.log" &
server=$!
await "the X server" test -s "$scratch/display"
DISPLAY=:$(<"$scratch/display")
export DISPLAY XDG_RUNTIME_DIR=$scratch
unset WAYLAND_DISPLAY
