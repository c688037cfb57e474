package netkrige.collector.flows;

import java.io.IOException;

/**
 * Reads flow records in which each value follows its name. goflow writes a record on a line, as
 * {@code Name:value} or {@code name=value}. sflowtool writes a value on a line, and puts marks
 * around each datagram and sample.
 */
final class TaggedFlows {
  private final FlowText text;
  private final FlowFile.Sink sink;
  private final FlowFields datagram = new FlowFields();
  private final FlowFields fields = new FlowFields();
  private boolean isSflowtool;

  /** Where the open sample began; 0 if none is open. */
  private long sampleLine;

  TaggedFlows(FlowText text, FlowFile.Sink sink) {
    this.text = text;
    this.sink = sink;
  }

  /** Whether the present line is the first of such records. */
  boolean beginsHere() {
    isSflowtool = text.word(text.start, find(text.start, " ")).equalsIgnoreCase("startDatagram");
    takePairs();
    return isSflowtool || fields.hasFlow();
  }

  /** Reads on from the present line. */
  void read() throws IOException {
    do {
      if (!text.fault.isEmpty()) {
        sink.bad(text.line, text.fault);
      } else if (isSflowtool) {
        takeSflowtoolLine();
      } else if (!text.word(text.start, text.end).isEmpty()) {
        takePairs();
        sink.record(text.line, fields);
      }
    } while (text.nextLine());
    dropOpenSample();
  }

  private void takePairs() {
    fields.clear();
    for (int from = text.start; from < text.end; ) {
      int mark = find(from, ":= ");
      int to = find(mark, " ");
      if (mark < to) {
        fields.put(fields.column(text.word(from, mark)), text.word(mark + 1, to));
      }
      from = to + 1;
    }
  }

  private void takeSflowtoolLine() {
    int space = find(text.start, " ");
    String name = text.word(text.start, space);
    if (name.equalsIgnoreCase("startDatagram")) {
      dropOpenSample();
      datagram.clear();
    } else if (name.equalsIgnoreCase("startSample")) {
      dropOpenSample();
      fields.copy(datagram);
      sampleLine = text.line;
    } else if (name.equalsIgnoreCase("endSample")) {
      // Samples of counters and of dropped packets have no rate.
      if (sampleLine > 0 && fields.has(FlowPart.SAMPLING_RATE)) {
        sink.record(sampleLine, fields);
      }
      sampleLine = 0;
    } else {
      (sampleLine > 0 ? fields : datagram).put(fields.column(name), text.word(space, text.end));
    }
  }

  private void dropOpenSample() {
    if (sampleLine > 0) {
      sink.bad(sampleLine, "the sample has no end");
    }
    sampleLine = 0;
  }

  private int find(int from, String anyOf) {
    int at = from;
    while (at < text.end && anyOf.indexOf(text.chars[at]) < 0) {
      at++;
    }
    return at;
  }
}
