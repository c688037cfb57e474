package netkrige.datasource.query;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A table that can be written as a Grafana data frame or as plain rows. Cells are made as they are
 * written. Not thread-safe.
 */
public final class Frame {
  /**
   * A column, whose cells are an Instant, a Number, a String, a Boolean or null.
   *
   * @param type as Grafana names it
   * @param config Grafana's field config
   */
  record FrameField(
      String name,
      String type,
      IntFunction<@Nullable Object> cell,
      ObjectNode config,
      ObjectNode labels) {}

  private final String name;
  private final int rows;
  private final List<FrameField> fields = new ArrayList<>();
  private final ObjectNode meta = JsonNodeFactory.instance.objectNode();

  Frame(String name, int rows) {
    this.name = name;
    this.rows = rows;
  }

  FrameField add(String fieldName, String type, IntFunction<@Nullable Object> cell) {
    FrameField field = new FrameField(fieldName, type, cell, meta.objectNode(), meta.objectNode());
    fields.add(field);
    return field;
  }

  /** The unit is one of Grafana's. */
  FrameField number(String fieldName, String unit, IntFunction<@Nullable Object> cell) {
    FrameField field = add(fieldName, "number", cell);
    field.config().put("unit", unit);
    return field;
  }

  Frame notice(@Nullable String text) {
    if (text != null) {
      meta.withArrayProperty("notices").addObject().put("severity", "warning").put("text", text);
    }
    return this;
  }

  public List<String> notices() {
    return meta.path("notices").findValuesAsText("text");
  }

  Frame shownAs(String visualisation) {
    meta.put("preferredVisualisationType", visualisation);
    return this;
  }

  public void writeForGrafana(JsonGenerator json, String refId) throws IOException {
    ObjectNode schema = meta.objectNode().put("name", name).put("refId", refId);
    schema.set("meta", meta);
    ArrayNode described = schema.putArray("fields");
    for (FrameField field : fields) {
      ObjectNode entry = described.addObject().put("name", field.name()).put("type", field.type());
      entry.set("config", field.config());
      if (!field.labels().isEmpty()) {
        entry.set("labels", field.labels());
      }
    }
    json.writeStartObject();
    json.writeObjectField("schema", schema);
    json.writeObjectFieldStart("data");
    json.writeArrayFieldStart("values");
    for (FrameField field : fields) {
      json.writeStartArray();
      for (int row = 0; row < rows; row++) {
        Object cell = field.cell().apply(row);
        write(json, cell instanceof Instant time ? (Object) time.toEpochMilli() : cell);
      }
      json.writeEndArray();
    }
    json.writeEndArray();
    json.writeEndObject();
    json.writeEndObject();
  }

  /** A list with an object for each row. */
  public void writeAsRows(JsonGenerator json) throws IOException {
    json.writeStartArray();
    for (int row = 0; row < rows; row++) {
      json.writeStartObject();
      for (FrameField field : fields) {
        json.writeFieldName(field.name());
        write(json, field.cell().apply(row));
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void write(JsonGenerator json, @Nullable Object cell) throws IOException {
    if (cell instanceof Number number) {
      double value = number.doubleValue();
      if (!Double.isFinite(value)) {
        json.writeNull();
      } else if (value == (double) (long) value) {
        json.writeNumber((long) value);
      } else if (number instanceof Float single) {
        json.writeNumber(single.floatValue());
      } else {
        json.writeNumber(value);
      }
    } else if (cell instanceof Boolean flag) {
      json.writeBoolean(flag);
    } else {
      json.writeString(cell == null ? null : cell.toString());
    }
  }
}
