package netkrige.daemon.report;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.List;
import netkrige.network.Readings;
import netkrige.network.SlowReading;

/** A file of slow readings. */
public final class SlowCsv {
  private final Writer out;
  private final List<String> rowNames;

  public SlowCsv(Writer out, List<String> rowNames) throws IOException {
    this.out = out;
    this.rowNames = rowNames;
    out.write("start,end,link,bps,known\n");
  }

  public void write(Readings slot) throws IOException {
    for (SlowReading reading : slot.slow()) {
      Instant end = Instant.ofEpochMilli(reading.endMillis());
      StringBuilder line =
          new StringBuilder(Instant.ofEpochMilli(reading.startMillis()) + "," + end + ",");
      CsvText.appendBps(line.append(CsvText.quote(rowNames.get(reading.row()))), reading.bps());
      // A poll comes just after the end of the slot that it is for.
      out.append(line).append("," + (end.isAfter(slot.time()) ? end : slot.time()) + "\n");
    }
  }
}
