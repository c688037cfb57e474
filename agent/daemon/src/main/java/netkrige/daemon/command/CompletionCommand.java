package netkrige.daemon.command;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import netkrige.daemon.completion.Shell;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code completion} command. */
@Command(name = "completion", description = "Print the script that lets a shell complete commands.")
public final class CompletionCommand implements Runnable {
  @Spec private @Nullable CommandSpec command;

  @Parameters(paramLabel = "bash|zsh|fish", description = "The shell.")
  private Shell shell = Shell.BASH;

  @Override
  public void run() {
    CommandSpec spec = requireNonNull(command);
    PrintWriter out = spec.commandLine().getOut();
    out.print(shell.script(spec.root()));
    out.flush();
  }
}
