package netkrige.config.csv;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import netkrige.config.InputException;
import netkrige.network.SlowReading;

/** Reads a file of slow readings: {@code start,end,link,bps}, and optionally {@code known}. */
public final class SlowFile {
  public static final int MAX_ROWS = 5_000_000;

  /** A reading, and when it arrived, as Unix time. */
  public record Arrival(long knownMillis, SlowReading reading) {}

  private SlowFile() {}

  /**
   * The readings in order of arrival, whatever the order of the rows. A row with no rate is left
   * out.
   *
   * @throws InputException with the line and the cause
   */
  public static List<Arrival> read(Path path, List<String> rowNames) {
    try (CsvFile csv = CsvFile.open(path, "start", "end", "link", "bps")) {
      NameIndex names = new NameIndex("link", rowNames);
      int start = csv.column("start");
      int end = csv.column("end");
      int link = csv.column("link");
      int bps = csv.column("bps");
      int known = csv.column("known");
      List<Arrival> arrivals = new ArrayList<>();
      while (csv.next()) {
        SlowReading reading =
            new SlowReading(
                csv.parse(link, names::positionOf),
                csv.time(start).toEpochMilli(),
                csv.time(end).toEpochMilli(),
                csv.number(bps));
        boolean saysWhen = known >= 0 && !csv.text(known).isEmpty();
        long knownMillis = saysWhen ? csv.time(known).toEpochMilli() : reading.endMillis();
        if (reading.endMillis() <= reading.startMillis()) {
          throw csv.problem("end must come after start, since bps is the mean between them");
        }
        if (knownMillis < reading.endMillis()) {
          throw csv.problem("known is before end, but a mean is known only once its span is over");
        }
        if (arrivals.size() == MAX_ROWS) {
          throw csv.problem("the file has more than " + MAX_ROWS + " readings; keep the newest");
        }
        if (!Double.isNaN(reading.bps())) {
          arrivals.add(new Arrival(knownMillis, reading));
        }
      }
      arrivals.sort(
          Comparator.comparingLong(Arrival::knownMillis)
              .thenComparingLong(arrival -> arrival.reading().endMillis()));
      return arrivals;
    }
  }
}
