package netkrige.collector.flows;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.HexFormat;
import netkrige.collector.flows.FlowFields.Column;

/** Reads flow records that are JSON objects, or the samples in the datagrams of sflowtool. */
final class JsonFlows {
  private static final JsonFactory JSON = new JsonFactory();

  private final FlowText text;
  private final FlowFile.Sink sink;
  private final FlowFields fields = new FlowFields();
  private final FlowFields sample = new FlowFields();

  JsonFlows(FlowText text, FlowFile.Sink sink) {
    this.text = text;
    this.sink = sink;
  }

  void read() throws IOException {
    while (text.nextObject()) {
      if (!text.fault.isEmpty()) {
        sink.bad(text.line, text.fault);
        continue;
      }
      fields.clear();
      try (JsonParser parser = JSON.createParser(text.chars, text.start, text.end - text.start)) {
        parser.nextToken();
        if (readObject(parser, fields)) {
          sink.record(text.line, fields);
        }
      } catch (JsonProcessingException e) {
        sink.bad(text.line, "not valid JSON");
      }
    }
  }

  /** Returns whether the object is itself a record. */
  private boolean readObject(JsonParser parser, FlowFields into) throws IOException {
    boolean isRecord = true;
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      JsonToken token = parser.nextToken();
      if (token.isScalarValue()) {
        Column column = into.column(name);
        if (column != null) {
          into.put(column, token == JsonToken.VALUE_NULL ? "" : parser.getText().strip());
        } else if (name.equalsIgnoreCase("event_type")) {
          // These are pmacct's markers around each batch.
          String type = parser.getText();
          isRecord = !type.equalsIgnoreCase("purge_init") && !type.equalsIgnoreCase("purge_close");
        }
      } else if (token == JsonToken.START_ARRAY && name.equalsIgnoreCase("samples")) {
        isRecord = false;
        while (nextObject(parser)) {
          readSample(parser);
        }
      } else if (token == JsonToken.START_ARRAY && name.equalsIgnoreCase("elements")) {
        while (nextObject(parser)) {
          readObject(parser, into);
        }
      } else if (token == JsonToken.START_ARRAY && name.equalsIgnoreCase("BgpNextHop")) {
        into.put(into.column(name), hexadecimal(parser));
      } else {
        parser.skipChildren();
      }
    }
    return isRecord;
  }

  /** goflow2 1.x writes that address as a list of its bytes. */
  private static String hexadecimal(JsonParser parser) throws IOException {
    StringBuilder digits = new StringBuilder();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      digits.append(HexFormat.of().toHexDigits(parser.getByteValue()));
    }
    return digits.toString();
  }

  private static boolean nextObject(JsonParser parser) throws IOException {
    JsonToken token = parser.nextToken();
    while (token != JsonToken.START_OBJECT && token != JsonToken.END_ARRAY) {
      token = parser.skipChildren().nextToken();
    }
    return token == JsonToken.START_OBJECT;
  }

  private void readSample(JsonParser parser) throws IOException {
    sample.copy(fields);
    readObject(parser, sample);
    // Samples of counters and of dropped packets have no rate.
    if (sample.has(FlowPart.SAMPLING_RATE)) {
      sink.record(text.line, sample);
    }
  }
}
