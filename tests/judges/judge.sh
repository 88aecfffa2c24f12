# shellcheck shell=bash
# What the judges' tests share: a served bench, and TAP. Source it, then call `check` or `skip` for each case
# and `finish` at the end. PANELCHECK names the program under test.
set -uo pipefail
export LC_ALL=C

scratch=$(mktemp -d) || exit 1
export XDG_CONFIG_HOME=$scratch XDG_DATA_HOME=$scratch
bench_pid='' n_cases=0 n_failed=0

stop_bench() {
    local pid=$bench_pid
    bench_pid=''
    [[ -z $pid ]] || { kill "$pid" && wait "$pid"; }
}
trap 'stop_bench; rm -rf "$scratch"' EXIT

bail() {
    echo "Bail out! $*"
    exit 1
}

# Usage: start_bench PANEL_LINES [OPTION...]
# Serves a panel with those lines under [panel], in place of any earlier bench. The options go to `sim serve`.
start_bench() {
    local tries
    stop_bench
    rm -f "$scratch/station.ini"
    printf '[panel]\n%s\n' "$1" >"$scratch/panel.ini"
    "$PANELCHECK" sim serve --station-out "$scratch/station.ini" --sim-panel "$scratch/panel.ini" "${@:2}" \
        >"$scratch/bench.log" 2>&1 &
    bench_pid=$!
    for ((tries = 0; tries < 1500; tries++)); do
        [[ ! -e $scratch/station.ini ]] || return 0
        kill -0 "$bench_pid" 2>/dev/null || break
        sleep 0.02
    done
    bail "the bench did not start: $(<"$scratch/bench.log")"
}

# Usage: port_of GROUP [KEY]
port_of() {
    sed -n "/^\[$1\]/,/^\$/s|^${2:-port}=tcp://127.0.0.1:||p" "$scratch/station.ini"
}

# Usage: fixture REQUEST...
# Works the fixture, as in `fixture 'gpio set VDD 1'`.
fixture() {
    local link request reply=''
    exec {link}<>"/dev/tcp/127.0.0.1/$(port_of fixture chip)" || bail "no fixture"
    for request; do
        echo "$request" >&"$link"
        read -r -t 30 -u "$link" reply
        [[ $reply == ok* ]] || bail "$request: $reply"
    done
    exec {link}>&-
}

have() {
    if [[ $1 == pyvisa ]]; then
        /usr/bin/python3 -c 'import importlib.util as u; exit(not u.find_spec("pyvisa_py"))' 2>/dev/null
    else
        command -v "$1" >/dev/null
    fi
}

# Usage: near ACTUAL EXPECTED TOLERANCE
near() {
    [[ $1 =~ ^[-+]?[0-9.]+([eE][-+]?[0-9]+)?$ ]] &&
        awk -v a="$1" -v b="$2" -v t="$3" 'BEGIN { exit !(a - b <= t && b - a <= t) }' && return
    echo "got \"$1\", not $2 within $3"
    return 1
}

# Usage: matches ACTUAL GLOB
matches() {
    # shellcheck disable=SC2053
    [[ $1 == $2 ]] && return
    echo "got \"$1\", not $2"
    return 1
}

skip() {
    echo "ok $((++n_cases)) - $1 # SKIP $2"
}

# Usage: check JUDGE NAME COMMAND...
# One case, skipped if the program JUDGE (or `pyvisa`) is missing. The command's output shows if it fails.
check() {
    if ! have "$1"; then
        skip "$1: $2" "$1 is not installed"
    elif "${@:3}" >"$scratch/case.log" 2>&1; then
        echo "ok $((++n_cases)) - $1: $2"
    else
        echo "not ok $((++n_cases)) - $1: $2"
        sed 's/^/# /' "$scratch/case.log"
        ((++n_failed))
    fi
}

finish() {
    stop_bench || bail "the bench ended badly: $(<"$scratch/bench.log")"
    echo "1..$n_cases"
    exit $((n_failed > 0))
}
