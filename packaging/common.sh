# shellcheck shell=bash
# What quickstart and the scripts in .ci/ share. Messages and build output go to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
readonly root

say() {
    printf '%s: %s\n' "${0##*/}" "$*" >&2
}

# missing_packages LIST...: prints what packages/LIST.txt names and dpkg has not installed.
missing_packages() {
    local list package installed
    installed=$(dpkg-query --show --showformat '${db:Status-Status} ${Package}\n') || return
    for list; do
        while read -r package _ || [[ -n $package ]]; do
            [[ -z $package || $package == \#* || $'\n'$installed$'\n' == *$'\n'"installed $package"$'\n'* ]] ||
                printf '%s\n' "$package"
        done <"$root/packaging/packages/$list.txt" || return
    done
}

# install_packages LIST...: touches neither apt nor sudo when nothing is missing.
install_packages() {
    local names missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)

    if ! command -v dpkg-query >/dev/null; then
        say "this is not Debian; going on with what is installed (packaging/packages/ lists what is needed)"
        return 0
    fi
    names=$(missing_packages "$@") || return
    [[ -n $names ]] || return 0
    mapfile -t missing < <(sort -u <<<"$names")
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            say "packages are missing and there is no sudo; as root, run: apt-get install ${missing[*]}"
            return 1
        fi
        apt=(sudo "${apt[@]}")
    fi
    say "installing ${missing[*]}"
    # One dead third-party source fails the update, and need not stop the installation.
    "${apt[@]}" update >&2 || say "the package lists could not all be updated; trying with those at hand"
    if ! "${apt[@]}" install -y --no-install-recommends --no-remove "${missing[@]}" >&2; then
        say "the installation failed; as root, run: apt-get install ${missing[*]}"
        return 1
    fi
    packages_changed=true
}

# has_window FOLDER: whether the folder is set up to build the window.
has_window() {
    grep -qs '^build app/[^ ]*panelcheck-gui' "$1/build.ninja"
}

# configure FOLDER [MESON OPTION...]: a folder that is already set up keeps its other options.
configure() {
    local folder=$1
    shift
    if [[ ! -f $folder/build.ninja ]]; then
        meson setup "$@" "$folder" "$root" >&2
    elif (($# > 0)) || [[ -v packages_changed ]] ||
        { ! has_window "$folder" && pkg-config --exists libadwaita-1; }; then
        meson setup --reconfigure "$@" "$folder" "$root" >&2
    fi
}

# test_log FOLDER
test_log() {
    printf '%s\n' "$1/meson-logs/testlog.json"
}

# build_and_test FOLDER [MESON OPTION...]: leaves a log of this run or none, never an older one.
# The long tests mostly wait, so two share a processor.
build_and_test() {
    rm -f "$(test_log "$1")"
    configure "$@" && ninja -C "$1" all meson-test-prereq >&2 &&
        meson test -C "$1" --no-rebuild --print-errorlogs --num-processes $((2 * $(nproc)))
}

# run_rig FOLDER: the inspections on a real kernel. Leaves a log like meson's, for the folder FOLDER/rig.
run_rig() {
    local log status
    log=$(test_log "$1/rig")
    mkdir -p "${log%/*}" || return
    "$root/tests/kernel-rig/run" "$1" | tee "$1/rig/tap.txt"
    status=${PIPESTATUS[0]}
    jq --raw-input --slurp --argjson status "$status" \
        '{name: "kernel-rig", stdout: ., returncode: $status, result: "OK"}' "$1/rig/tap.txt" >"$log" &&
        return "$status"
}

# summarise OTHER_FAILURES TEST_STATUS FOLDER...: prints the closing line, and fails unless all is well.
# TEST_STATUS is that of build_and_test: if it failed, so does the line, whatever the logs hold.
summarise() {
    local others=$1 status=$2 folder logs=() counts='0 0 0' passed failed skipped
    shift 2
    for folder; do
        [[ ! -f $(test_log "$folder") ]] || logs+=("$(test_log "$folder")")
    done
    if ((${#logs[@]} > 0)); then
        counts=$(jq --raw-output --slurp --from-file "$root/packaging/count-tests.jq" "${logs[@]}") ||
            counts='0 1 0'
    fi
    read -r passed failed skipped <<<"$counts"
    if ((failed == 0 && (status != 0 || passed == 0))); then
        say "the tests did not all get to run, which counts as one failure"
        failed=1
    fi
    failed=$((failed + others))
    if ((skipped > 0)); then
        echo "$passed passed, $failed failed, $skipped skipped"
    else
        echo "$passed passed, $failed failed"
    fi
    ((failed == 0))
}
