package netkrige.daemon.report;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import netkrige.kriging.Estimates;
import netkrige.kriging.routing.Topology;

/** Replay's output: one row for each slot and directed link. */
public final class EstimatesCsv {
  private final Writer out;
  private final List<String> links;

  public EstimatesCsv(Writer out, Topology topology) throws IOException {
    this.out = out;
    links = topology.links().stream().map(link -> CsvText.quote(link.name())).toList();
    out.write("time,link,kind,bps,lower,upper,expected,p_value\n");
  }

  public void write(Estimates estimates) throws IOException {
    String time = estimates.time().toString();
    StringBuilder lines = new StringBuilder(100 * links.size());
    for (int link = 0; link < links.size(); link++) {
      lines
          .append(time)
          .append(',')
          .append(links.get(link))
          .append(',')
          .append(estimates.kind()[link].label());
      CsvText.appendBps(lines, estimates.bps()[link]);
      CsvText.appendBps(lines, estimates.lower()[link]);
      CsvText.appendBps(lines, estimates.upper()[link]);
      CsvText.appendBps(lines, estimates.expected()[link]);
      lines.append(',');
      if (!Double.isNaN(estimates.pValue()[link])) {
        lines.append((float) estimates.pValue()[link]);
      }
      lines.append('\n');
    }
    out.append(lines);
  }
}
