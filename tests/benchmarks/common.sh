# shellcheck shell=bash
# What the benchmark scripts share. Each is given the build folder, starts in a scratch folder, and prints
# rows for ./run: figure, measured, baseline, ratio, target, and "met" or "missed", between tabs.
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C.UTF-8

benchmarks=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd -P)
build=$(realpath "${1:?give the build folder}")
panelcheck=$build/app/panelcheck

# median NUMBER...
median() {
    printf '%s\n' "$@" | sort -g |
        awk '{ v[NR] = $1 } END { printf "%.3f\n", (v[int((NR + 1) / 2)] + v[int(NR / 2) + 1]) / 2 }'
}

# race REPEATS FUNCTION...: calls the functions in turn, REPEATS times over, so that a change of load meets
# them all alike. Leaves their median times in the array median_ms. Their output is dropped.
race() {
    local repeats=$1 round i start_us times_us=()
    shift
    local runners=("$@")
    for ((round = 0; round < repeats; round++)); do
        for i in "${!runners[@]}"; do
            start_us=${EPOCHREALTIME/./}
            "${runners[i]}" >/dev/null
            times_us[i]+=" $((${EPOCHREALTIME/./} - start_us))e-3"
        done
    done
    median_ms=()
    for i in "${!runners[@]}"; do
        # shellcheck disable=SC2086 # a list of numbers
        median_ms+=("$(median ${times_us[i]})")
    done
}

# ratio_row FIGURE MEASURED BASELINE UNIT MOST: met if MEASURED is at most MOST times BASELINE.
ratio_row() {
    awk -v figure="$1" -v measured="$2" -v baseline="$3" -v unit="$4" -v most="$5" '
        function show(x) { return sprintf(x < 10 ? "%.2f %s" : x < 1000 ? "%.1f %s" : "%.0f %s", x, unit) }
        BEGIN {
            printf "%s\t%s\t%s\t%.2f\tat most %s times\t%s\n", figure, show(measured), show(baseline),
                measured / baseline, most, (measured > 0 && measured <= most * baseline ? "met" : "missed")
        }'
}

# limit_row FIGURE MEASURED UNIT LIMIT: met if MEASURED is under LIMIT.
limit_row() {
    awk -v figure="$1" -v measured="$2" -v unit="$3" -v limit="$4" 'BEGIN {
        printf "%s\t%.1f %s\t-\t-\tunder %s %s\t%s\n", figure, measured, unit, limit, unit,
            (measured > 0 && measured < limit ? "met" : "missed")
    }'
}

# simulate DATABASE PREFIX COUNT [OPTION...]: stores simulated `standard` runs of COUNT panels, whose serials
# begin with PREFIX, four capitals or digits. They may pass or fail.
simulate() {
    local database=$1 prefix=$2 count=$3
    shift 3
    { echo serial && seq -f "$prefix%08g-000000" "$count"; } >panels.csv
    "$panelcheck" batch --sim --model B140XTN02.4 --warmup none --operator bench --db "$database" "$@" \
        panels.csv >/dev/null 2>panels.log || (($? == 1)) || { cat panels.log >&2 && return 1; }
}

# seed_database FILE: 200 runs, two of them of panels that are too dim.
seed_database() {
    printf '[panel]\nluminance=100\n' >dim.ini
    simulate "$1" GOOD 198
    simulate "$1" DARK 2 --sim-panel dim.ini
}

# large_database RUNS: prints the path of a database of that many runs, described in fill.c. It is kept in
# the build folder until the code that stores runs changes. Copy it before writing to it.
large_database() {
    local cache=$build/benchmark-databases stamp work
    stamp=$(cd "$benchmarks" && cat fill.c ../../db/{schema,seal,store-write,trace-codes}.c | sha256sum)
    local path=$cache/$1-${stamp:0:12}.db
    if [[ ! -f $path ]]; then
        echo "making a database of $1 runs, to keep in $cache" >&2
        mkdir -p "$cache"
        rm -f "$cache/$1"-*
        work=$(mktemp -d "$PWD/fill-XXXXXX")
        seed_database "$work/seeds.db"
        "$build/tests/benchmarks/fill" "$work/seeds.db" "$work/large.db" "$1"
        mv "$work/large.db" "$path"
        rm -r "$work"
    fi
    echo "$path"
}
