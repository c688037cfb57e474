package netkrige.testbed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One file that the real rrdtool makes and updates. */
public record Rrdtool(Path file) {
  /** The definitions are those of {@code rrdtool create}, with spaces between them. */
  public static Rrdtool create(Path file, long startSeconds, long stepSeconds, String definitions)
      throws IOException {
    Rrdtool rrd = new Rrdtool(file);
    String all = "--start " + startSeconds + " --step " + stepSeconds + " " + definitions;
    rrd.run("create", List.of(all.strip().split("\\s+")));
    return rrd;
  }

  /** Each update is {@code time:value:value...}. */
  public void update(List<String> updates) throws IOException {
    run("update", updates);
  }

  /** Runs a command on the file, and returns what it printed. */
  public String run(String command, List<String> arguments) throws IOException {
    List<String> words = new ArrayList<>(List.of("rrdtool", command, file.toString()));
    words.addAll(arguments);
    return Child.run(file.toAbsolutePath().resolveSibling("."), words.toArray(String[]::new));
  }
}
