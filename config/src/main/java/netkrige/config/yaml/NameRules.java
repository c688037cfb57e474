package netkrige.config.yaml;

import java.text.Normalizer;
import java.util.regex.Pattern;

/** The rule for router and cable names, which become parts of link names. */
final class NameRules {
  private static final Pattern FORBIDDEN =
      Pattern.compile("->|[#\\\\\\p{Cc}\\p{Zl}\\p{Zp}]|^\\s|\\s$");
  private static final int MAX_LENGTH = 200;

  private NameRules() {}

  /** One spelling for an accented letter, which editors save in two ways. */
  static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  static void check(String name, Value where) {
    if (name.isEmpty() || name.length() > MAX_LENGTH || FORBIDDEN.matcher(name).find()) {
      where.problem(
          "a name has 1 to "
              + MAX_LENGTH
              + " characters, and no ->, #, backslash, control character or outer space");
    }
  }
}
