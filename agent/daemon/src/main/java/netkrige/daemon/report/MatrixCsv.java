package netkrige.daemon.report;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import netkrige.kriging.matrix.TrafficMatrix;

/** Estimated flows with their bands. It reads back as a series of demands. */
public final class MatrixCsv {
  private final Writer out;
  private final Map<String, String> cells = new HashMap<>();

  public MatrixCsv(Writer out) throws IOException {
    this.out = out;
    out.write("time,source,destination,bps,lower,upper\n");
  }

  public void write(Instant time, List<TrafficMatrix.PairFlow> flows) throws IOException {
    String stamp = time.toString();
    StringBuilder lines = new StringBuilder();
    for (TrafficMatrix.PairFlow flow : flows) {
      lines.append(stamp);
      lines.append(',').append(cells.computeIfAbsent(flow.source(), CsvText::quote));
      lines.append(',').append(cells.computeIfAbsent(flow.destination(), CsvText::quote));
      CsvText.appendBps(lines, flow.rate().bps());
      CsvText.appendBps(lines, flow.rate().lower());
      CsvText.appendBps(lines, flow.rate().upper());
      lines.append('\n');
    }
    out.append(lines);
  }
}
