# Bash completion for panelcheck(1). The program gives the candidates; neither they nor the line are evaluated.
# shellcheck shell=bash

_panelcheck() {
    local program=${1/#\~\//$HOME/} typed=${2//\\/} word=${COMP_WORDS[COMP_CWORD]} candidate
    local -a answer
    COMPREPLY=()

    [[ $word == = ]] && typed=
    local -a words=("${COMP_WORDS[@]:1:COMP_CWORD-1}" "$typed")
    mapfile -t answer < <("$program" --complete "${words[@]}" 2>/dev/null)

    if [[ ${answer[0]-} == files ]]; then
        compopt -o filenames 2>/dev/null
        mapfile -t COMPREPLY < <(compgen -f -- "$typed")
    fi
    for candidate in "${answer[@]:1}"; do
        # Within quotes, a backslash before a space or a bracket would stay.
        [[ $word == [\"\']* && $candidate != *[\"\'\`\$\\!]* ]] || printf -v candidate %q "$candidate"
        COMPREPLY+=("$candidate")
    done
}

complete -F _panelcheck panelcheck
