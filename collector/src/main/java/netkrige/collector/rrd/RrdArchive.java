package netkrige.collector.rrd;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import netkrige.collector.outside.CounterReader;
import netkrige.collector.outside.PortSample;
import org.rrd4j.core.jrrd.Archive;
import org.rrd4j.core.jrrd.ConsolidationFunctionType;
import org.rrd4j.core.jrrd.RRDatabase;

/**
 * The finest averages in a port's RRD file, oldest first, in octets per second.
 *
 * @param endMillis the end of the newest row
 */
record RrdArchive(long endMillis, long stepMillis, double[] in, double[] out) {
  static final long MAX_FILE_BYTES = 64_000_000;

  /** The names of the inward and the outward octets in LibreNMS, Cacti and MRTG. */
  private static final List<List<String>> DATA_SOURCES =
      List.of(
          List.of("INOCTETS", "OUTOCTETS"),
          List.of("traffic_in", "traffic_out"),
          List.of("ds0", "ds1"));

  /** Where the header has its counts and its step, whatever the size of a word. */
  private static final int COUNTS_START = 24;

  private static final int COUNTS_END = 40;
  private static final int MAX_COUNT = 100_000;

  /** 100 Tbit/s, far above any bundle. */
  private static final double IMPOSSIBLE_OCTETS_PER_SECOND = 1e14 / 8;

  /** The head is the file's first bytes. */
  static RrdArchive read(Path file, byte[] head, long fileBytes) throws IOException {
    check(head, fileBytes);
    try (RRDatabase rrd = new RRDatabase(file.toFile())) {
      List<String> sources = new ArrayList<>();
      rrd.getDataSources().forEachRemaining(source -> sources.add(source.getName()));
      List<String> pair =
          DATA_SOURCES.stream()
              .filter(sources::containsAll)
              .findFirst()
              .orElseThrow(
                  () ->
                      new IOException(
                          "it has the data sources %s, and none of the pairs %s"
                              .formatted(
                                  CounterReader.some(new TreeSet<>(sources)), DATA_SOURCES)));
      List<Archive> averages = new ArrayList<>();
      rrd.getArchives(ConsolidationFunctionType.AVERAGE).forEachRemaining(averages::add);
      Archive finest =
          averages.stream()
              .min(Comparator.comparingInt(Archive::getPdpCount))
              .orElseThrow(() -> new IOException("it has no AVERAGE archive"));
      long stepMillis = 1000L * rrd.getHeader().getPDPStep() * finest.getPdpCount();
      if (stepMillis <= 0
          || (long) Double.BYTES * finest.getRowCount() * sources.size() > fileBytes) {
        throw new IOException("it is damaged or cut short");
      }
      double[][] values = finest.getValues();
      long updatedMillis = rrd.getLastUpdate().toInstant().toEpochMilli();
      return new RrdArchive(
          updatedMillis - updatedMillis % stepMillis,
          stepMillis,
          values[sources.indexOf(pair.get(0))],
          values[sources.indexOf(pair.get(1))]);
    } catch (RuntimeException | InternalError e) {
      // The library maps the file, and an InternalError means that it shrank meanwhile.
      throw new IOException(
          "it is damaged or cut short, or has a COMPUTE, DCOUNTER or DDERIVE data source", e);
    }
  }

  /** The library sizes its lists by the header, so a damaged one could use up the memory. */
  private static void check(byte[] head, long fileBytes) throws IOException {
    if (head.length < COUNTS_END || head[0] != 'R' || head[1] != 'R' || head[2] != 'D') {
      throw new IOException("it is not an RRD file of rrdtool");
    }
    if (fileBytes > MAX_FILE_BYTES) {
      throw new IOException("it has more than " + MAX_FILE_BYTES / 1_000_000 + " MB");
    }
    ByteBuffer header = ByteBuffer.wrap(head).order(ByteOrder.nativeOrder());
    for (int at = COUNTS_START; at < COUNTS_END; at += Integer.BYTES) {
      if (Integer.compareUnsigned(header.getInt(at), MAX_COUNT) > 0) {
        throw new IOException("it is damaged, or from a machine of another byte order");
      }
    }
  }

  /** The known rows of one direction that end in a range. */
  List<PortSample> means(double[] rows, long afterMillis, long untilMillis) {
    List<PortSample> means = new ArrayList<>();
    long newer = Math.max(0, (endMillis - afterMillis) / stepMillis + 1);
    for (int row = (int) Math.max(0, rows.length - newer); row < rows.length; row++) {
      long millis = endMillis - (rows.length - 1L - row) * stepMillis;
      if (millis <= untilMillis && rows[row] >= 0 && rows[row] < IMPOSSIBLE_OCTETS_PER_SECOND) {
        means.add(new PortSample.MeanRate(millis - stepMillis, millis, 8 * rows[row]));
      }
    }
    return means;
  }
}
