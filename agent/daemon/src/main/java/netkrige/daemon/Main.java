package netkrige.daemon;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Set;
import java.util.function.Function;
import netkrige.collector.source.Shard;
import netkrige.config.Address;
import netkrige.config.HttpConfig;
import netkrige.config.InputException;
import netkrige.config.Prefix;
import netkrige.config.text.Masking;
import netkrige.config.text.Spelling;
import netkrige.config.text.Times;
import netkrige.daemon.command.AdviseCommand;
import netkrige.daemon.command.AnalyzeCommand;
import netkrige.daemon.command.AuditCommand;
import netkrige.daemon.command.CheckCommand;
import netkrige.daemon.command.CompletionCommand;
import netkrige.daemon.command.DemandsCommand;
import netkrige.daemon.command.DemoCommand;
import netkrige.daemon.command.DiscoverCommand;
import netkrige.daemon.command.ExportCommand;
import netkrige.daemon.command.MatrixCommand;
import netkrige.daemon.command.ProbeCommand;
import netkrige.daemon.command.ReplayCommand;
import netkrige.daemon.command.RunCommand;
import netkrige.daemon.command.SimulateCommand;
import netkrige.daemon.command.WhatIfCommand;
import netkrige.daemon.report.Terminal;
import netkrige.daemon.service.Journal;
import netkrige.network.Units;
import netkrige.storage.store.StoreException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;

/** The command line. Exit status: 0 done, 1 failed at run time, 2 bad usage or bad input. */
@Command(
    name = "netkrige",
    description = "Polls routers over SNMP, and estimates the traffic on links that nobody polls.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      DemoCommand.class,
      RunCommand.class,
      CheckCommand.class,
      ProbeCommand.class,
      DiscoverCommand.class,
      DemandsCommand.class,
      ReplayCommand.class,
      AuditCommand.class,
      AdviseCommand.class,
      MatrixCommand.class,
      WhatIfCommand.class,
      AnalyzeCommand.class,
      SimulateCommand.class,
      ExportCommand.class,
      CompletionCommand.class,
      CommandLine.HelpCommand.class,
    })
public final class Main {
  private static final int FAILED = 1;
  private static final int BAD_INPUT = 2;

  /** These run until they are stopped, so they have no progress to show. */
  private static final Set<String> SERVICES = Set.of("run", "demo");

  private Main() {}

  public static void main(String[] arguments) {
    Journal.adoptIfConnected();
    if (arguments.length > 0 && !SERVICES.contains(arguments[0])) {
      Terminal.showProgress();
    }
    System.exit(commandLine().execute(arguments));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .registerConverter(Duration.class, withAdvice(Units::parseDuration))
        .registerConverter(Prefix.class, withAdvice(Prefix::parse))
        .registerConverter(Instant.class, withAdvice(Times::parse))
        .registerConverter(ZoneId.class, withAdvice(Times::zone))
        .registerConverter(Shard.class, withAdvice(Shard::parse))
        .registerConverter(
            Address.class, withAdvice(text -> Address.parse(text, HttpConfig.DEFAULT_PORT)))
        .setParameterExceptionHandler((e, arguments) -> reportUsage(e, arguments.length == 0))
        .setExecutionExceptionHandler((e, command, parsed) -> report(e, command.getErr()));
  }

  private static <T> ITypeConverter<T> withAdvice(Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(Spelling.quote(text) + ": " + e.getMessage());
      }
    };
  }

  private static int reportUsage(ParameterException e, boolean hasNoArguments) {
    CommandLine command = e.getCommandLine();
    if (hasNoArguments) {
      command.usage(command.getErr());
    } else {
      command
          .getErr()
          .println(
              withoutSecrets(e) + "; see " + command.getCommandSpec().qualifiedName() + " --help");
      CommandLine.UnmatchedArgumentException.printSuggestions(e, command.getErr());
    }
    return BAD_INPUT;
  }

  /** What follows a mistyped flag, or stands where a value was left out, may be a password. */
  private static String withoutSecrets(ParameterException e) {
    if (e instanceof CommandLine.UnmatchedArgumentException unmatched
        && unmatched.isUnknownOption()) {
      String flag = unmatched.getUnmatched().get(0).replaceFirst("(?s)^(--[^=]*|-.).*", "$1");
      return "Unknown option: " + Spelling.quote(flag);
    }
    if (e instanceof CommandLine.UnmatchedArgumentException unmatched
        && unmatched.getUnmatched().size() > 1) {
      boolean isCommand = e.getCommandLine().getParent() == null;
      return (isCommand ? "Unknown command: " : "Unexpected argument: ")
          + Spelling.quote(unmatched.getUnmatched().get(0));
    }
    if (e instanceof CommandLine.OverwrittenOptionException twice
        && twice.getOverwritten().type() == Path.class
        && e.getCommandLine().getCommand() instanceof ProbeCommand) {
      return ProbeCommand.NOT_A_COMMUNITY;
    }
    return Masking.mask(String.valueOf(e.getMessage()).replaceFirst("(?s) but found '.*|\\.$", ""));
  }

  /** Anything but bad input and failed I/O is a bug, and keeps its stack trace. */
  private static int report(Exception e, PrintWriter err) throws Exception {
    if (!(e instanceof InputException || e instanceof IOException || e instanceof StoreException)) {
      throw e;
    }
    err.println(e.getMessage());
    return e instanceof InputException ? BAD_INPUT : FAILED;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"netkrige " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
