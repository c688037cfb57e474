package netkrige.collector.prometheus;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.config.PortPattern;

/** Puts any names safely into label matchers. */
final class PromQl {
  private PromQl() {}

  static String equalTo(String label, String value) {
    return label + "=" + quoted(value);
  }

  static Stream<String> allEqual(Map<String, String> labels) {
    return labels.entrySet().stream().map(each -> equalTo(each.getKey(), each.getValue()));
  }

  static String anyOf(String label, Stream<String> regexes) {
    return label + "=~" + quoted(regexes.distinct().collect(Collectors.joining("|")));
  }

  /** A regex that matches just this text. */
  static String literal(String text) {
    return text.replaceAll("[\\\\.+*?()|\\[\\]{}^$]", "\\\\$0");
  }

  static String regex(PortPattern pattern) {
    return pattern
        .text()
        .codePoints()
        .mapToObj(
            next -> next == '*' ? ".*" : next == '?' ? "." : literal(Character.toString(next)))
        .collect(Collectors.joining());
  }

  private static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }
}
