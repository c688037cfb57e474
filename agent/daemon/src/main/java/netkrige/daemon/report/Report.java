package netkrige.daemon.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** What a command found: tables and sentences for people, or one JSON object for scripts. */
public final class Report {
  private final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final StringBuilder text = new StringBuilder();

  /** A table, under {@code key} in JSON. An empty one is left out of the text. */
  public Report table(String key, Table table) {
    json.set(key, table.json());
    if (!table.isEmpty()) {
      text.append(table.text()).append('\n');
    }
    return this;
  }

  /** A sentence for people, which scripts find under {@code notes}. */
  public Report note(String sentence) {
    json.withArrayProperty("notes").add(sentence);
    text.append(sentence).append('\n');
    return this;
  }

  public String json() {
    return json.toPrettyString() + "\n";
  }

  public String text() {
    return text.toString().stripTrailing() + "\n";
  }
}
