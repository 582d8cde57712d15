# Bash completion for unroom-cli. It asks the program, so it knows every command, option and key.
# shellcheck shell=bash

_unroom_cli() {
    local program=$1 current=$2 previous=$3 words
    if ((COMP_CWORD == 1)); then
        words="--help --version $("$program" --help 2>/dev/null | sed -n 's/^  \([a-z]*\) .*/\1/p')"
    elif [[ $previous == --set ]]; then
        words=$("$program" keys 2>/dev/null | sed -n 's/^\([a-z-]*\.[a-z+-]*\) = .*/\1=/p')
        compopt -o nospace 2>/dev/null
    elif [[ $current == -* ]]; then
        words=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null |
            sed -n 's/^  \(-., \)\?\(--[a-z0-9-]*\).*/\2/p')
    else
        return # Bash then completes file names.
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _unroom_cli unroom-cli
