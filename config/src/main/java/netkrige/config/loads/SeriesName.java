package netkrige.config.loads;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A series by its field and labels, whether a long table has these in columns or Grafana has put
 * them into one name, such as {@code netkrige_link.mean {link: a->b}}.
 *
 * @param labels by their names in lower case
 */
record SeriesName(String field, Map<String, String> labels) {
  private static final List<String> FIELD_LABELS = List.of("_field", "field", "series", "metric");
  private static final Pattern BRACES = Pattern.compile("(.*?)\\{(.*)}(.*)");
  private static final Pattern NEXT_LABEL = Pattern.compile("(?<!\\\\), ?(?=[\\w.-]+ ?[=:])");
  private static final Pattern LABEL = Pattern.compile("\\h*([\\w.-]+) ?[=:] ?(\"?)(.*?)\\2\\h*");

  /** The series in one column of a row that has these labels. */
  static SeriesName of(String column, Map<String, String> rowLabels) {
    Map<String, String> labels = new LinkedHashMap<>(rowLabels);
    String tags = labels.remove("tags");
    if (tags != null) {
      addLabels(tags, labels);
    }
    String field = column;
    if (column.matches("(?i)_?value")) {
      field =
          Stream.concat(FIELD_LABELS.stream(), Stream.of("name"))
              .filter(labels::containsKey)
              .findFirst()
              .map(labels::remove)
              .orElse(column);
    }
    return new SeriesName(field, labels);
  }

  /** The same, with the labels that the field has in braces among the others. */
  SeriesName unpacked() {
    Matcher braces = BRACES.matcher(field);
    if (!braces.matches()) {
      return this;
    }
    Map<String, String> all = new LinkedHashMap<>(labels);
    if (!addLabels(braces.group(2), all)) {
      return this;
    }
    String rest = (braces.group(1) + braces.group(3)).strip();
    return new SeriesName(
        rest.isEmpty() ? all.getOrDefault("__name__", all.getOrDefault("_field", "")) : rest, all);
  }

  private static boolean addLabels(String text, Map<String, String> labels) {
    List<Matcher> found =
        NEXT_LABEL.splitAsStream(text).map(LABEL::matcher).filter(Matcher::matches).toList();
    found.forEach(
        label ->
            labels.put(
                label.group(1).toLowerCase(Locale.ROOT),
                label.group(3).replaceAll("\\\\([ ,=\"])", "$1")));
    return !found.isEmpty();
  }

  String label(String name) {
    return labels.getOrDefault(name, "");
  }

  /** The field, where a label has it and the column is named after something else. */
  String fieldLabel() {
    return FIELD_LABELS.stream()
        .map(this::label)
        .filter(value -> !value.isEmpty() && !value.contains("->"))
        .findFirst()
        .orElse("");
  }

  /** The labels that may say what is measured. One with an arrow says where. */
  Stream<String> quantities() {
    return Stream.of("_field", "field", "metric", "_measurement", "measurement", "__name__")
        .map(this::label)
        .filter(value -> !value.contains("->"));
  }

  /** Whether this comes from one of InfluxDB's measurements, or a metric named after it. */
  boolean isOf(String measurement) {
    return parts().anyMatch(part -> part.toLowerCase(Locale.ROOT).startsWith(measurement));
  }

  /** Whether each word is the field, a label's value, or a label as {@code name=value}. */
  boolean hasAll(List<String> words) {
    List<String> parts =
        Stream.concat(parts(), labels.entrySet().stream().map(Object::toString)).toList();
    return words.stream().allMatch(word -> parts.stream().anyMatch(word::equalsIgnoreCase));
  }

  private Stream<String> parts() {
    return Stream.concat(labels.values().stream(), Stream.of(field));
  }

  /** As {@code --column} takes it. */
  String words() {
    return parts().filter(part -> !part.isEmpty()).collect(Collectors.joining(" "));
  }
}
