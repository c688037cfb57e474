package netkrige.daemon.completion;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A shell, and its script. No script starts netkrige, which would be too slow for a key press. */
public enum Shell {
  BASH,
  ZSH,
  FISH;

  /** Bash makes three words of --flag=value. Readline itself quotes the names of files. */
  private static final String BASH_SCRIPT =
      """
      # Completion of netkrige for bash.
      _netkrige() {
        local current=$2 previous=$3 command='' flags='' words='' files=''
        [ "$COMP_CWORD" -le 1 ] || command=${COMP_WORDS[1]}
        [ "$previous" != = ] || previous=${COMP_WORDS[COMP_CWORD - 2]}
        case "$command $previous" in
      %s  esac
        [[ $current != -* ]] || words=$flags files=''
        mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
        [ -z "$files" ] || compopt -o default
      }
      complete -F _netkrige netkrige
      """;

  /** The last lines serve both a file in fpath and one that is sourced. */
  private static final String ZSH_SCRIPT =
      """
      #compdef netkrige
      _netkrige() {
        if ((CURRENT == 2)); then
          compadd -- %s
          return
        fi
        shift words
        ((CURRENT--))
        case $words[1] in
      %s  esac
      }
      if [[ $funcstack[1] == _netkrige ]]; then _netkrige "$@"; else compdef _netkrige netkrige; fi
      """;

  public String script(CommandSpec root) {
    List<CommandSpec> commands =
        root.subcommands().values().stream().map(CommandLine::getCommandSpec).toList();
    return switch (this) {
      case BASH ->
          BASH_SCRIPT.formatted(
              commands.stream().map(each -> bash(each.name(), each)).collect(joining())
                  + bash("", root));
      case ZSH ->
          ZSH_SCRIPT.formatted(
              Completions.ofArguments(root).joined() + " " + flags(root),
              commands.stream().map(Shell::zsh).collect(joining()));
      case FISH ->
          "# Completion of netkrige for fish.\ncomplete -c netkrige -f\n"
              + fish("__fish_use_subcommand", root)
              + commands.stream()
                  .map(
                      each ->
                          fish(
                              "test (commandline -opc)[2] = " + each.name() + " 2>/dev/null", each))
                  .collect(joining());
    };
  }

  private static String flags(CommandSpec command) {
    return command.options().stream().map(OptionSpec::longestName).collect(joining(" "));
  }

  private static boolean takesValue(OptionSpec option) {
    return option.arity().max() > 0;
  }

  private static String bash(String name, CommandSpec command) {
    StringBuilder cases = new StringBuilder();
    for (OptionSpec option : command.options()) {
      if (takesValue(option)) {
        String pattern =
            Stream.of(option.names())
                .map(flag -> "'" + name + " " + flag + "'")
                .collect(joining(" | "));
        cases.append(bashCase(pattern, "", Completions.of(option)));
      }
    }
    return cases + bashCase("'" + name + " '*", flags(command), Completions.ofArguments(command));
  }

  private static String bashCase(String pattern, String flags, Completions next) {
    return "    %s) flags='%s' words='%s' files='%s' ;;\n"
        .formatted(pattern, flags, next.joined(), next.takesFiles() ? "yes" : "");
  }

  private static String zsh(CommandSpec command) {
    StringBuilder line = new StringBuilder("    " + command.name() + ") _arguments");
    for (OptionSpec option : command.options()) {
      for (String flag : option.names()) {
        line.append(" \\\n      '").append(option.isMultiValue() ? "*" : "").append(flag);
        if (takesValue(option)) {
          line.append(flag.startsWith("--") ? "=" : "+").append(zsh(Completions.of(option)));
        }
        line.append('\'');
      }
    }
    return line + " \\\n      '*" + zsh(Completions.ofArguments(command)) + "' ;;\n";
  }

  private static String zsh(Completions next) {
    return ":value:"
        + (next.takesFiles() ? "_files" : next.words().isEmpty() ? " " : "(" + next.joined() + ")");
  }

  private static String fish(String condition, CommandSpec command) {
    String start = "complete -c netkrige -n '" + condition + "'";
    StringBuilder lines = new StringBuilder(start + fish(Completions.ofArguments(command)) + "\n");
    for (OptionSpec option : command.options()) {
      lines.append(start);
      for (String flag : option.names()) {
        lines.append(
            flag.startsWith("--") ? " -l " + flag.substring(2) : " -s " + flag.substring(1));
      }
      lines.append(takesValue(option) ? " -r" + fish(Completions.of(option)) : "").append('\n');
    }
    return lines.toString();
  }

  private static String fish(Completions next) {
    return next.takesFiles() ? " -F" : " -f -a '" + next.joined() + "'";
  }
}
