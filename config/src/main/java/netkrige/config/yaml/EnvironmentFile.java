package netkrige.config.yaml;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import netkrige.config.InputException;
import netkrige.config.text.TextFile;

/**
 * {@code netkrige.env} beside the config: lines of {@code NAME=value}. It is read with the config,
 * and not only by systemd, so that commands see the same secrets and a reload sees new ones.
 */
final class EnvironmentFile {
  private static final int MAX_CHARS = 1 << 20;
  private static final Pattern ASSIGNMENT =
      Pattern.compile("(?:export\\h+)?(\\w+)\\h*=\\h*(?:\"(.*)\"|'(.*)'|(.*))");

  private EnvironmentFile() {}

  /** The environment, overridden by the file if there is one that can be read. */
  static Map<String, String> over(
      Map<String, String> environment, Path config, Diagnostics diagnostics) {
    Path path = diagnostics.named(config.resolveSibling("netkrige.env"));
    if (!Files.isRegularFile(path) || !Files.isReadable(path)) {
      return environment;
    }
    Map<String, String> merged = new HashMap<>(environment);
    List<String> lines;
    try {
      lines = TextFile.read(path, MAX_CHARS).lines().map(String::strip).toList();
    } catch (IOException e) {
      throw InputException.of(path, "cannot read", e);
    }
    for (int i = 0; i < lines.size(); i++) {
      Matcher parts = ASSIGNMENT.matcher(lines.get(i));
      if (parts.matches()) {
        merged.put(
            parts.group(1),
            Stream.of(parts.group(2), parts.group(3), parts.group(4))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow());
      } else if (!lines.get(i).matches("([#;].*)?")) {
        // The line may be a secret, so it is not quoted.
        diagnostics.problem(new Diagnostics.Place(path, i + 1), "expected NAME=value");
      }
    }
    return merged;
  }
}
