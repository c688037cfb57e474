package netkrige.collector.flows;

import java.io.IOException;
import java.io.Reader;

/** Streams the records of a flow collector's output, whose form it tells from the first lines. */
final class FlowFile {
  private static final int MAX_LINES_BEFORE_RECORDS = 20;

  /** Takes each record, as its fields or as the reason why it has none. */
  interface Sink {
    /** The fields are good only until it returns. */
    void record(long line, FlowFields fields);

    void bad(long line, String cause);
  }

  private FlowFile() {}

  /** Reads to the end. Throws an IOException also if the text is of no known form. */
  static void read(Reader reader, Sink sink) throws IOException {
    FlowText text = new FlowText(reader);
    JsonFlows json = new JsonFlows(text, sink);
    CsvFlows csv = new CsvFlows(text, sink);
    TaggedFlows tagged = new TaggedFlows(text, sink);
    int lines = 0;
    while (lines <= MAX_LINES_BEFORE_RECORDS && text.hasText()) {
      if (text.isAtJson()) {
        json.read();
        return;
      }
      text.nextLine();
      lines++;
      if (csv.beginsHere()) {
        csv.read();
        return;
      } else if (tagged.beginsHere()) {
        tagged.read();
        return;
      }
    }
    if (lines > 0) {
      throw new IOException(
          "expected flow records: JSON, or CSV whose header names source and destination addresses and bytes. These write them:"
              + FlowTool.exportsOf(FlowTool.ALL));
    }
  }
}
