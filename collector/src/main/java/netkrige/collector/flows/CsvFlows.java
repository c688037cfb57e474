package netkrige.collector.flows;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.collector.flows.FlowFields.Column;
import netkrige.config.csv.CsvFile;
import org.jspecify.annotations.Nullable;

/** Reads flow records that are rows under a header, or the lines of {@code sflowtool -l}. */
final class CsvFlows {
  /** The columns of {@code sflowtool -l}, which writes no header. */
  private static final String SFLOWTOOL_HEADER =
      ",agent,,,,,,,,srcIP,dstIP,,,,,,,sampledPacketSize,,meanSkipCount";

  private final FlowText text;
  private final FlowFile.Sink sink;
  private final FlowFields fields = new FlowFields();
  private final int[] cellEnds = new int[FlowText.MAX_RECORD_CHARS + 1];
  private @Nullable Column[] header = new Column[0];
  private char separator;
  private boolean isSflowtool;
  private int summaryLines;

  CsvFlows(FlowText text, FlowFile.Sink sink) {
    this.text = text;
    this.sink = sink;
  }

  /** Whether the present line is the first of such records. */
  boolean beginsHere() {
    for (char candidate : CsvFile.SEPARATORS) {
      int count = split(candidate);
      if (count > 1 && (cell(0).equalsIgnoreCase("FLOW") || cell(0).equalsIgnoreCase("CNTR"))) {
        isSflowtool = true;
        return takeHeader(Stream.of(SFLOWTOOL_HEADER.split(",", -1)), candidate);
      }
    }
    return takeHeader();
  }

  private boolean takeHeader() {
    for (char candidate : CsvFile.SEPARATORS) {
      if (takeHeader(IntStream.range(0, split(candidate)).mapToObj(this::cell), candidate)) {
        return true;
      }
    }
    return false;
  }

  private boolean takeHeader(Stream<String> names, char candidate) {
    @Nullable Column[] columns = names.map(fields::column).toArray(Column[]::new);
    fields.clear();
    Arrays.stream(columns).forEach(column -> fields.put(column, "named"));
    if (fields.hasFlow()) {
      header = columns;
      separator = candidate;
      summaryLines = 0;
    }
    return fields.hasFlow();
  }

  /** Reads on from the present line. */
  void read() throws IOException {
    do {
      if (!text.fault.isEmpty()) {
        sink.bad(text.line, text.fault);
      } else if (mayHaveAddress() || !takeHeader()) {
        // Files that were joined have a header each.
        takeRow();
      }
    } while (text.nextLine());
  }

  private boolean mayHaveAddress() {
    for (int i = text.start; i < text.end; i++) {
      if (text.chars[i] == '.' || text.chars[i] == ':') {
        return true;
      }
    }
    return false;
  }

  private void takeRow() {
    int count = split(separator);
    String first = cell(0);
    if (first.equalsIgnoreCase("Summary") || first.equalsIgnoreCase("No matching flows")) {
      summaryLines = 2;
    } else if (summaryLines > 0) {
      summaryLines--;
    } else if ((isSflowtool && first.equalsIgnoreCase("CNTR"))
        || (first.isEmpty() && IntStream.range(0, count).allMatch(i -> cell(i).isEmpty()))) {
      return;
    } else if (count != header.length) {
      sink.bad(text.line, "the row has " + count + " cells, but the header has " + header.length);
    } else {
      fields.clear();
      for (int i = 0; i < count; i++) {
        if (header[i] != null) {
          fields.put(header[i], cell(i));
        }
      }
      sink.record(text.line, fields);
    }
  }

  /** Returns the number of cells. */
  private int split(char by) {
    char[] chars = text.chars;
    int count = 0;
    boolean isQuoted = false;
    for (int i = text.start, end = text.end; i < end; i++) {
      if (chars[i] == '"') {
        isQuoted = !isQuoted;
      } else if (chars[i] == by && !isQuoted) {
        cellEnds[count++] = i;
      }
    }
    cellEnds[count] = text.end;
    return count + 1;
  }

  private String cell(int index) {
    return text.word(index == 0 ? text.start : cellEnds[index - 1] + 1, cellEnds[index]);
  }
}
