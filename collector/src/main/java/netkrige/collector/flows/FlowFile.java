package netkrige.collector.flows;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Streams the records of a CSV or JSON file from nfdump or pmacct. It goes line by line, so a
 * broken record costs only itself, where a parser of the whole file would lose its place.
 */
final class FlowFile {
  private static final int MAX_RECORD_CHARS = 1 << 16;
  private static final int MAX_LINES_BEFORE_HEADER = 20;
  private static final JsonFactory JSON = new JsonFactory();
  private static final Map<String, Name> NAMES = names();

  /** What a field is, and how its name ranks among those for the same part. */
  private record Name(FlowRecord.Part part, int rank) {}

  /** Takes each record, as its parts or as the reason why it has none. */
  interface Sink {
    void record(long line, Function<FlowRecord.Part, String> parts);

    void bad(long line, String cause);
  }

  private final Reader reader;
  private final Sink sink;
  private final char[] buffer = new char[1 << 16];
  private final StringBuilder text = new StringBuilder();
  private final Map<FlowRecord.Part, String> values = new EnumMap<>(FlowRecord.Part.class);
  private final Map<FlowRecord.Part, Integer> ranks = new EnumMap<>(FlowRecord.Part.class);
  private int position;
  private int limit;
  private long line = 1;

  private FlowFile(Reader reader, Sink sink) {
    this.reader = reader;
    this.sink = sink;
  }

  private static Map<String, Name> names() {
    Map<String, Name> names = new HashMap<>();
    for (FlowRecord.Part part : FlowRecord.Part.values()) {
      part.names().forEach(name -> names.put(name, new Name(part, part.names().indexOf(name))));
    }
    return names;
  }

  /** Reads to the end. Throws an IOException also if the text is of neither kind. */
  static void read(Reader reader, Sink sink) throws IOException {
    FlowFile file = new FlowFile(reader, sink);
    while (Character.isWhitespace(file.peek())) {
      file.take();
    }
    if (file.peek() == '[' || file.peek() == '{') {
      file.readJson();
    } else {
      file.readCsv();
    }
  }

  private int peek() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, reader.read(buffer));
    }
    return position == limit ? -1 : buffer[position];
  }

  /** The next character, with any kind of line end as one newline. */
  private int take() throws IOException {
    int c = peek();
    position += c < 0 ? 0 : 1;
    if (c == '\r') {
      if (peek() == '\n') {
        position++;
      }
      c = '\n';
    }
    line += c == '\n' ? 1 : 0;
    return c;
  }

  private void keep(int c) {
    if (text.length() <= MAX_RECORD_CHARS) {
      text.append((char) c);
    }
  }

  private void readCsv() throws IOException {
    List<@Nullable Name> header = List.of();
    char separator = ',';
    int summaryLines = 0;
    while (peek() >= 0) {
      long at = line;
      text.setLength(0);
      for (int c = take(); c >= 0 && c != '\n'; c = take()) {
        keep(c);
      }
      List<String> cells = split(separator);
      // Files that were joined have a header each. A row of data has an address in it.
      boolean mayBeHeader = header.isEmpty() || (text.indexOf(".") < 0 && text.indexOf(":") < 0);
      Optional<Character> headerSeparator =
          mayBeHeader
              ? Stream.of(',', ';', '\t', '|').filter(each -> isHeader(split(each))).findFirst()
              : Optional.empty();
      if (headerSeparator.isPresent()) {
        separator = headerSeparator.get();
        header =
            split(separator).stream()
                .map(FlowFile::name)
                .collect(Collectors.toCollection(ArrayList::new));
        summaryLines = 0;
      } else if (header.isEmpty()) {
        if (at > MAX_LINES_BEFORE_HEADER) {
          break;
        }
      } else if (cells.get(0).equals("Summary") || cells.get(0).equals("No matching flows")) {
        summaryLines = 2;
      } else if (summaryLines > 0) {
        summaryLines--;
      } else if (!cells.stream().allMatch(String::isEmpty)) {
        takeRow(at, header, cells);
      }
    }
    if (header.isEmpty() && line + text.length() > 1) {
      throw new IOException(
          "expected JSON, or CSV whose header has source and destination addresses and bytes, as nfdump -o csv and pmacct write them");
    }
  }

  private List<String> split(char separator) {
    List<String> cells = new ArrayList<>();
    boolean isQuoted = false;
    for (int i = 0, start = 0; i <= text.length(); i++) {
      if (i == text.length() || (text.charAt(i) == separator && !isQuoted)) {
        cells.add(text.substring(start, i).replace('"', ' ').replace('\u00a0', ' ').strip());
        start = i + 1;
      } else if (text.charAt(i) == '"') {
        isQuoted = !isQuoted;
      }
    }
    return cells;
  }

  private static @Nullable Name name(String field) {
    return NAMES.get(field.toLowerCase(Locale.ROOT));
  }

  private static boolean isHeader(List<String> cells) {
    return cells.stream()
        .flatMap(cell -> Stream.ofNullable(name(cell)))
        .map(Name::part)
        .toList()
        .containsAll(
            List.of(FlowRecord.Part.SOURCE, FlowRecord.Part.DESTINATION, FlowRecord.Part.BYTES));
  }

  private void takeRow(long at, List<@Nullable Name> header, List<String> cells) {
    if (cells.size() != header.size() || text.length() > MAX_RECORD_CHARS) {
      sink.bad(at, "the row has " + cells.size() + " cells, but the header has " + header.size());
      return;
    }
    values.clear();
    for (int i = 0; i < cells.size(); i++) {
      put(header.get(i), cells.get(i));
    }
    sink.record(at, part -> values.getOrDefault(part, ""));
  }

  private void put(@Nullable Name name, String cell) {
    // A sampling rate that was lost must not pass for "not sampled".
    String value =
        cell.isEmpty() && name != null && name.part() == FlowRecord.Part.SAMPLING_RATE
            ? "blank"
            : cell;
    if (name != null
        && !value.isEmpty()
        && (!values.containsKey(name.part()) || name.rank() < ranks.getOrDefault(name.part(), 0))) {
      values.put(name.part(), value);
      ranks.put(name.part(), name.rank());
    }
  }

  /** Takes objects one after another, in a list or not. */
  private void readJson() throws IOException {
    for (long strayLine = 0; peek() >= 0; ) {
      if (peek() == '{') {
        readObject();
      } else if (" \t\n[],".indexOf(take()) < 0 && strayLine != line) {
        strayLine = line;
        sink.bad(line, "text outside a JSON object");
      }
    }
  }

  private void readObject() throws IOException {
    long at = line;
    text.setLength(0);
    int depth = 0;
    boolean isInString = false;
    do {
      int c = take();
      keep(c);
      // A brace at the start of a line begins the next record, so this one was cut short.
      if (c < 0 || (c == '\n' && peek() == '{')) {
        sink.bad(at, "the JSON object is not closed");
        return;
      } else if (isInString && c == '\\') {
        keep(take());
      } else if (c == '"' || c == '\n') {
        isInString = c == '"' && !isInString;
      } else if (!isInString) {
        depth += c == '{' ? 1 : c == '}' ? -1 : 0;
      }
    } while (depth > 0);
    takeObject(at);
  }

  private void takeObject(long at) throws IOException {
    values.clear();
    String eventType = "";
    try (JsonParser parser = JSON.createParser(text.toString())) {
      parser.nextToken();
      for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
        JsonToken token = parser.nextToken();
        if (token.isScalarValue()) {
          put(name(field), token == JsonToken.VALUE_NULL ? "" : parser.getText().strip());
          eventType = field.equals("event_type") ? parser.getText() : eventType;
        }
        parser.skipChildren();
      }
    } catch (JsonProcessingException e) {
      sink.bad(at, "not valid JSON");
      return;
    }
    // These are pmacct's markers around each batch.
    if (!eventType.equals("purge_init") && !eventType.equals("purge_close")) {
      sink.record(at, part -> values.getOrDefault(part, ""));
    }
  }
}
