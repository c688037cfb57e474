package netkrige.datasource.query;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Reads a choice of names in each of the forms that Grafana gives a variable. */
final class NameChoice {
  private static final Set<String> ALL = Set.of("", "*", "\\*", ".*", "$__all", "\\$__all");

  private NameChoice() {}

  /**
   * The names that a value stands for, in its order; empty for all. A value is a name, a list, a
   * regex such as {@code (a\.1|b)}, or a glob such as {@code {a,b}}. No pattern is ever run.
   *
   * @throws RequestException for a name that is not known
   */
  static Optional<Set<String>> chosen(JsonNode value, String what, Predicate<String> isKnown) {
    Set<String> names = new LinkedHashSet<>();
    for (JsonNode item : value.isArray() ? value : List.of(value)) {
      if (item.isContainerNode()) {
        throw new RequestException(what + " must be a name or a list of names");
      }
      String text = item.asText("");
      if (ALL.contains(text)) {
        return Optional.empty();
      }
      for (String name : isKnown.test(text) ? List.of(text) : expand(text)) {
        if (!isKnown.test(name)) {
          throw new RequestException("unknown " + what + " " + RequestException.quote(name));
        }
        names.add(name);
      }
    }
    return names.isEmpty() ? Optional.empty() : Optional.of(names);
  }

  private static List<String> expand(String text) {
    if (text.startsWith("{") && text.endsWith("}")) {
      return List.of(text.substring(1, text.length() - 1).split(",", -1));
    }
    boolean isAlternation = text.startsWith("(") && text.endsWith(")");
    List<String> names = new ArrayList<>();
    StringBuilder name = new StringBuilder();
    int end = text.length() - (isAlternation ? 1 : 0);
    for (int i = isAlternation ? 1 : 0; i < end; i++) {
      if (text.charAt(i) == '|' && isAlternation) {
        names.add(name.toString());
        name.setLength(0);
      } else {
        name.append(text.charAt(text.charAt(i) == '\\' && i + 1 < end ? ++i : i));
      }
    }
    names.add(name.toString());
    return names;
  }
}
