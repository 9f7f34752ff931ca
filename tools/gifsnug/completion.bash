# Bash completion for gifsnug. Commands and flags are read from --help, so they are never stale.

_gifsnug() {
  local program=${1/#\~\//$HOME/} word=$2 previous=$3 command=${COMP_WORDS[1]} words help

  # Bash splits --flag=value into three words.
  [[ $word == = ]] && word=
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}

  if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
    words="--help --version $("$program" --help |
      sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z]*\) .*/\1/p')"
  else
    help=$("$program" "$command" --help 2>/dev/null)
    case $previous in
      --dither) words="none diffusion ordered" ;;
      --loop) words="forever" ;;
      --matte) words="white black" ;;
      --effort) words="1 2 3 4 5 6 7 8 9" ;;
      --out-dir)
        compopt -o dirnames +o default 2>/dev/null
        return 0
        ;;
      -o | --output | --html | --palette) return 0 ;;
      *)
        if [[ $previous == --* && $help == *$'\n'"  $previous "[A-Z]* ]]; then
          # The value is a number, for which file names would be no help.
          compopt +o default 2>/dev/null
          return 0
        fi
        [[ $word == -* ]] || return 0
        words=$(sed -n 's/^  \(-[a-z], \)\{0,1\}\(--[a-z-]*\).*/\2/p' <<<"$help")
        ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _gifsnug gifsnug
