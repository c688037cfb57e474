package netkrige.config.yaml;

import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import netkrige.config.InputException;
import netkrige.config.text.TextFile;

/** Fills in {@code ${NAME}} and {@code ${file:PATH}}. A doubled dollar sign keeps them as text. */
final class Variables {
  private static final Pattern REFERENCE =
      Pattern.compile("\\$\\$\\{|\\$\\{(?:file:([^}]+)}|(\\w+)})?");
  private static final int MAX_FILE_CHARS = 65_536;

  private Variables() {}

  static String expand(String text, YamlFile file) {
    return REFERENCE
        .matcher(text)
        .replaceAll(match -> Matcher.quoteReplacement(lookUp(match, file)));
  }

  /** What expands to exactly this text. */
  static String escape(String text) {
    return text.replace("${", "$${");
  }

  private static String lookUp(MatchResult match, YamlFile file) {
    if (match.group().startsWith("$$")) {
      return "${";
    }
    if (match.group(1) != null) {
      Path path = file.diagnostics().named(file.resolve(match.group(1)));
      try {
        return TextFile.read(path, MAX_FILE_CHARS).replaceFirst("[\r\n]+\\z", "");
      } catch (IOException e) {
        throw new IllegalArgumentException(
            "cannot read " + path + ": " + InputException.reason(e), e);
      }
    }
    if (match.group(2) == null) {
      throw new IllegalArgumentException(
          "expected ${NAME} or ${file:PATH}; write $${ for the text ${");
    }
    String value = file.environment().get(match.group(2));
    if (value == null) {
      throw new IllegalArgumentException(
          "the environment variable " + match.group(2) + " is not set");
    }
    return value;
  }
}
