package netkrige.daemon.report;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import netkrige.network.Estimates;
import netkrige.network.Forecast;
import netkrige.network.Kind;
import netkrige.network.Readings;
import netkrige.network.Topology;

/** Replay's output: one row for each slot and directed link. */
public final class EstimatesCsv {
  private final Writer out;
  private final List<String> links;

  public EstimatesCsv(Writer out, Topology topology) throws IOException {
    this.out = out;
    links = topology.links().stream().map(link -> CsvText.quote(link.name())).toList();
    out.write("time,link,kind,bps,lower,upper,expected,p_value\n");
  }

  /** A slot as it was forecast from an earlier one, whose kinds the rows keep. */
  public void writeForecast(Instant time, Kind[] kinds, List<Optional<Forecast>> forecasts)
      throws IOException {
    Estimates ahead = Estimates.of(Readings.blank(time, links.size()), new BitSet());
    for (int link = 0; link < links.size(); link++) {
      Forecast each = forecasts.get(link).orElse(new Forecast(Double.NaN, Double.NaN, Double.NaN));
      ahead.predict(link, each.bps(), each.lower(), each.upper(), Double.POSITIVE_INFINITY);
      ahead.kind()[link] = kinds[link];
    }
    write(ahead);
  }

  public void write(Estimates estimates) throws IOException {
    String time = estimates.time().toString();
    StringBuilder lines = new StringBuilder(100 * links.size());
    for (int link = 0; link < links.size(); link++) {
      lines.append(time).append(',').append(links.get(link));
      lines.append(',').append(estimates.kind()[link].label());
      CsvText.appendBps(lines, estimates.bps()[link]);
      CsvText.appendBps(lines, estimates.lower()[link]);
      CsvText.appendBps(lines, estimates.upper()[link]);
      CsvText.appendBps(lines, estimates.expected()[link]);
      lines.append(',');
      if (!Double.isNaN(estimates.pValue()[link])) {
        appendShare(lines, estimates.pValue()[link]);
      }
      lines.append('\n');
    }
    out.append(lines);
  }

  /** Three digits and an exponent, such as 4.25e-2, which is far quicker than Java's own format. */
  private static void appendShare(StringBuilder line, double share) {
    double kept = Math.max(share, 1e-99);
    int exponent = (int) Math.floor(Math.log10(kept * 1.0006));
    long digits = Math.round(kept * Math.pow(10, 2 - exponent));
    line.append(digits / 100)
        .append('.')
        .append(digits / 10 % 10)
        .append(digits % 10)
        .append('e')
        .append(exponent);
  }
}
