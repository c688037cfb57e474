package netkrige.daemon.command;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import netkrige.daemon.report.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command's standard output, with the {@code --format} option. */
final class Output {
  private enum Format {
    TABLE,
    JSON
  }

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  @Option(
      names = "--format",
      paramLabel = "table|json",
      description = "How to print (default: table).")
  private Format format = Format.TABLE;

  /** Prints the report in the chosen format. */
  void print(Report report) {
    PrintWriter out = requireNonNull(command).commandLine().getOut();
    out.print(format == Format.JSON ? report.json() : report.text());
    out.flush();
  }
}
