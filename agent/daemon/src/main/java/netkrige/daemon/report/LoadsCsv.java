package netkrige.daemon.report;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A loads file: a time, then a column of bit/s for each chosen row. */
public final class LoadsCsv {
  private final Writer out;
  private final int[] rows;

  public LoadsCsv(Writer out, List<String> rowNames, int[] rows) throws IOException {
    this.out = out;
    this.rows = rows;
    out.write(
        IntStream.of(rows)
            .mapToObj(row -> "," + CsvText.quote(rowNames.get(row)))
            .collect(Collectors.joining("", "time", "\n")));
  }

  public void write(Instant time, double[] bps) throws IOException {
    StringBuilder line = new StringBuilder(time.toString());
    for (int row : rows) {
      CsvText.appendBps(line, bps[row]);
    }
    out.append(line).append('\n');
  }
}
