package netkrige.config.yaml;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import netkrige.config.text.Spelling;
import org.yaml.snakeyaml.nodes.ScalarNode;

/** A mapping with fixed keys. The valid keys are those that its reader asks for. */
final class Section {
  private final YamlFile file;
  final String key;
  private final Diagnostics.Place place;
  private final Map<String, Value> entries;
  final Set<String> asked = new LinkedHashSet<>();
  private final Map<String, String> adviceByKey = new HashMap<>();

  Section(YamlFile file, String key, Diagnostics.Place place, Map<String, Value> entries) {
    this.file = file;
    this.key = key;
    this.place = place;
    this.entries = entries;
  }

  static String join(String parent, String name) {
    String printable = name.replaceAll("\\p{Cc}", "?");
    return parent.isEmpty() ? printable : parent + "." + printable;
  }

  Value get(String name) {
    asked.add(name);
    Value value = entries.get(name);
    return value != null ? value : new Value(file, join(key, name), null, place);
  }

  /** What to say of a key that is not valid, where the nearest spelling would mislead. */
  void advise(String name, String advice) {
    adviceByKey.put(name, advice);
  }

  void allowOtherKeys() {
    asked.addAll(entries.keySet());
  }

  void reportUnknownKeys() {
    entries.forEach(
        (name, value) -> {
          // Top-level keys that start with x- hold anchors, as in Compose files.
          if (asked.contains(name) || (key.isEmpty() && name.startsWith("x-"))) {
            return;
          }
          // A bare word is often the tail of a password with a comma in it, so it is not quoted.
          boolean isBareWord =
              !key.isEmpty()
                  && value.node() instanceof ScalarNode scalar
                  && scalar.getValue().isEmpty();
          String advice = adviceByKey.getOrDefault(name, Spelling.advice(name, asked));
          String cause =
              isBareWord
                  ? "a stray word; put a value with a comma in quotes, and a space after each colon"
                  : "unknown key " + Spelling.quote(name) + "; " + advice;
          new Value(file, key, null, value.place()).problem(cause);
        });
  }
}
