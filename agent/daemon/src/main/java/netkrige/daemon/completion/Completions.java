package netkrige.daemon.completion;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** What may stand at one place of the command line: some words, or the names of files. */
record Completions(List<String> words, boolean takesFiles) {
  /** The value of a flag. A label such as TIME|peak gives its choices, those not in capitals. */
  static Completions of(ArgSpec argument) {
    Class<?> type = argument.auxiliaryTypes()[0];
    Stream<String> words =
        type.isEnum()
            ? Stream.of(type.getEnumConstants())
                .map(each -> each.toString().toLowerCase(Locale.ROOT).replace('_', '-'))
            : Stream.of(argument.paramLabel().split("\\|"))
                .filter(word -> word.matches("[a-z\\d][\\w-]*"));
    return new Completions(words.toList(), type == Path.class);
  }

  /** A word of a command that follows no flag. */
  static Completions ofArguments(CommandSpec command) {
    if (!command.subcommands().isEmpty()
        || command.userObject() instanceof CommandLine.HelpCommand) {
      return new Completions(List.copyOf(command.root().subcommands().keySet()), false);
    }
    return command.positionalParameters().isEmpty()
        ? new Completions(List.of(), false)
        : of(command.positionalParameters().get(0));
  }

  String joined() {
    return String.join(" ", words);
  }
}
