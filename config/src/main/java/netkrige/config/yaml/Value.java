package netkrige.config.yaml;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import netkrige.config.Secret;
import netkrige.config.text.Masking;
import netkrige.config.text.Spelling;
import netkrige.network.Labelled;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * A value in a YAML file, or the absence of one. A reader that meets a mistake notes it in the
 * findings and returns empty, so that reading goes on.
 *
 * @param key the dotted path to the value, for messages
 */
record Value(YamlFile file, String key, @Nullable Node node, Diagnostics.Place place) {
  /** A wrong value of one of these is often a secret, or holds one, so it is never quoted. */
  private static final Pattern KEYS_NEAR_SECRETS =
      Pattern.compile("credentials\\..*|.*\\.(credentials|url|key_file)");

  /** A pasted key, or a URL with a user or a query. Messages about the file would print it. */
  private static final Pattern SECRET_IN_PATH = Pattern.compile("-----BEGIN|^\\w+://.*[@?]");

  boolean isPresent() {
    return node != null;
  }

  /** Whether there is no value, as after a bare key. */
  boolean isBlank() {
    return node == null || node.getTag().equals(Tag.NULL);
  }

  void problem(String cause) {
    file.diagnostics().problem(place, labelled(cause));
  }

  void warning(String cause) {
    file.diagnostics().warning(place, labelled(cause));
  }

  private String labelled(String cause) {
    return key.isEmpty() ? cause : key + ": " + cause;
  }

  /** This value, with a problem noted if it is absent. */
  Value required() {
    if (node == null) {
      problem("missing");
    }
    return this;
  }

  Optional<String> text() {
    return parse(Function.identity());
  }

  Optional<Secret> secret() {
    return text().map(Secret::new);
  }

  Optional<Path> path() {
    return parse(
        text -> {
          if (SECRET_IN_PATH.matcher(text).find()) {
            throw new IllegalArgumentException(
                "expected the path of a file, not a URL or its content");
          }
          return file.diagnostics().named(file.resolve(text));
        });
  }

  Optional<Duration> duration() {
    return parse(Units::parseDuration);
  }

  boolean flag() {
    return parse(
            text ->
                switch (text.toLowerCase(Locale.ROOT)) {
                  case "true", "yes", "on" -> true;
                  case "false", "no", "off" -> false;
                  default -> throw new IllegalArgumentException("expected true or false");
                })
        .orElse(false);
  }

  Optional<Long> wholeNumber(long least, long most) {
    return parse(
        text -> {
          String digits = text.replace("_", "").replaceFirst("\\.0+$", "");
          if (!digits.matches("-?\\d{1,18}")
              || Long.parseLong(digits) < least
              || Long.parseLong(digits) > most) {
            throw new IllegalArgumentException(
                "expected a whole number from " + least + " to " + most);
          }
          return Long.parseLong(digits);
        });
  }

  Optional<Double> number(double least, double most) {
    return number(least, most, "");
  }

  /** The advice follows the refusal of a number that is out of range. */
  Optional<Double> number(double least, double most, String advice) {
    String expected = "expected a number from " + least + " to " + most;
    return parse(
        text -> {
          if (!text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")) {
            throw new IllegalArgumentException(expected);
          }
          double number = Double.parseDouble(text);
          if (number < least || number > most) {
            throw new IllegalArgumentException(
                advice.isEmpty() ? expected : expected + "; " + advice);
          }
          return number;
        });
  }

  /** One of the constants of an enum, spelled in lower case. */
  <E extends Enum<E>> Optional<E> choice(Class<E> type) {
    List<String> words = Labelled.labels(type.getEnumConstants());
    return parse(
        text ->
            type.getEnumConstants()[
                words.indexOf(among(text.toLowerCase(Locale.ROOT), words, "choice"))]);
  }

  /** The name of something defined elsewhere, such as a router. */
  Optional<String> reference(Collection<String> names, String what) {
    return parse(text -> among(NameRules.composed(text), names, what));
  }

  private static String among(String text, Collection<String> valid, String what) {
    if (!valid.contains(text)) {
      throw new IllegalArgumentException("unknown " + what + "; " + Spelling.advice(text, valid));
    }
    return text;
  }

  /**
   * The text, with variables filled in, through a parser that throws IllegalArgumentException. The
   * message quotes the text as written, never what a variable held.
   */
  <T> Optional<T> parse(Function<String, T> parser) {
    Optional<String> text = expanded();
    try {
      return text.map(parser);
    } catch (IllegalArgumentException e) {
      problem(quoted((ScalarNode) requireNonNull(node)) + e.getMessage());
      return Optional.empty();
    }
  }

  /** A value that runs over several lines may have taken in the next key, and its secret. */
  private String quoted(ScalarNode written) {
    if (place.equals(Diagnostics.Place.COMMAND_LINE)
        || KEYS_NEAR_SECRETS.matcher(key).matches()
        || written.getStartMark().getLine() != written.getEndMark().getLine()) {
      return "";
    }
    return Spelling.quote(Masking.mask(written.getValue()).replaceFirst("(?s).*@", "...@")) + ": ";
  }

  private Optional<String> expanded() {
    if (node == null) {
      return Optional.empty();
    }
    if (!(node instanceof ScalarNode scalar)) {
      problem("expected a single value, not a list or a section; put text with brackets in quotes");
    } else if (!node.getTag().startsWith(Tag.PREFIX)) {
      problem("put a value that starts with ! in quotes");
    } else {
      try {
        String text = Variables.expand(scalar.getValue(), file);
        if (!text.isEmpty()) {
          return Optional.of(text);
        }
        problem("the value is empty");
      } catch (IllegalArgumentException e) {
        problem(String.valueOf(e.getMessage()));
      }
    }
    return Optional.empty();
  }

  /** The items of a list. A single value counts as a list of one. */
  List<Value> items() {
    if (isBlank()) {
      return List.of();
    }
    if (!(node instanceof SequenceNode sequence)) {
      return List.of(this);
    }
    List<Value> items = new ArrayList<>();
    for (Node item : sequence.getValue()) {
      items.add(new Value(file, key + "[" + (items.size() + 1) + "]", item, file.placeOf(item)));
    }
    return items;
  }

  /** A mapping whose keys are fixed words. */
  Section section() {
    Section section = new Section(file, key, place, entries());
    file.diagnostics().watch(section);
    return section;
  }

  /** A mapping whose keys the user chose, with {@code <<} merges applied. */
  Map<String, Value> entries() {
    Map<String, Value> entries = new LinkedHashMap<>();
    if (!(node instanceof MappingNode mapping)) {
      if (!isBlank()) {
        problem("expected lines of key: value, with a space after the colon");
      }
      return entries;
    }
    List<Value> merged = new ArrayList<>();
    for (NodeTuple tuple : mapping.getValue()) {
      Diagnostics.Place at = file.placeOf(tuple.getKeyNode());
      if (!(tuple.getKeyNode() instanceof ScalarNode name)) {
        file.diagnostics().problem(at, labelled("expected a word as the key"));
      } else if (name.getTag().equals(Tag.MERGE)) {
        merged.addAll(new Value(file, key, tuple.getValueNode(), at).items());
      } else {
        Value value = new Value(file, Section.join(key, name.getValue()), tuple.getValueNode(), at);
        Value first = entries.putIfAbsent(NameRules.composed(name.getValue()), value);
        if (first != null) {
          value.problem("repeated; it is first on line " + first.place().line());
        }
      }
    }
    for (Value defaults : merged) {
      new Value(file, key, defaults.node(), defaults.place())
          .entries()
          .forEach(entries::putIfAbsent);
    }
    return entries;
  }
}
