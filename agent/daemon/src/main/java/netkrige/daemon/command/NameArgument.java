package netkrige.daemon.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Stack;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** Takes a name or a password, even one such as -core that looks like the option -c. */
final class NameArgument implements IParameterConsumer {
  @Override
  public void consumeParameters(Stack<String> arguments, ArgSpec option, CommandSpec command) {
    String flag = ((OptionSpec) option).longestName();
    if (arguments.isEmpty() || command.optionsMap().containsKey(arguments.peek())) {
      throw new ParameterException(command.commandLine(), flag + " needs " + option.paramLabel());
    }
    if (option.isMultiValue()) {
      List<String> names = new ArrayList<>(option.<List<String>>getValue());
      names.add(arguments.pop());
      option.setValue(names);
    } else if (option.getValue() == null) {
      option.setValue(arguments.pop());
    } else {
      throw new ParameterException(command.commandLine(), flag + " may be given only once");
    }
  }
}
