package netkrige.collector.rrd;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import netkrige.collector.outside.CounterReader;
import netkrige.collector.outside.PortSeries;
import netkrige.collector.outside.PortSeries.Quantity;
import netkrige.collector.outside.ReadTarget;
import netkrige.config.Cable;
import netkrige.config.InputException;
import netkrige.config.NetworkConfig;
import netkrige.config.PortPattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the files that {@code from_rrd} and {@code to_rrd} name, each when it has changed. It takes
 * no lock, since rrdtool gives up an update of a locked file.
 */
public final class RrdFiles implements CounterReader {
  public static final String NAME = "rrd";

  /** Holds the time of the last update, in any file of up to 60 data sources and archives. */
  private static final int HEAD_BYTES = 8192;

  /** A writer that maps the file may leave its time of change behind, so the head counts too. */
  private record Revision(long modifiedMillis, long bytes, int headHash) {}

  private record Loaded(Revision revision, @Nullable RrdArchive archive) {}

  private final Map<String, Loaded> loaded = new HashMap<>();
  private final Map<String, String> problems = new ConcurrentHashMap<>();

  /** One for each file, whose path is its name. */
  public static List<ReadTarget> targets(NetworkConfig network) {
    List<ReadTarget> targets = new ArrayList<>();
    for (Cable.End end : network.rrdEnds()) {
      Cable.RrdFile file = requireNonNull(end.rrd());
      targets.add(
          new ReadTarget(
              end.ratesKey(),
              end.router(),
              List.of(file.path().toString()),
              false,
              List.of(new PortPattern(requireNonNull(end.seriesName()))),
              file.isSlow(),
              Duration.ZERO));
    }
    return targets;
  }

  @Override
  public List<PortSeries> read(List<ReadTarget> targets, long afterMillis, long untilMillis) {
    List<PortSeries> found = new ArrayList<>();
    for (ReadTarget target : targets) {
      RrdArchive rrd = current(target);
      if (rrd != null) {
        String port = target.ports().get(0).text();
        found.add(
            new PortSeries(
                target, port, "", Quantity.IN, rrd.means(rrd.in(), afterMillis, untilMillis)));
        found.add(
            new PortSeries(
                target, port, "", Quantity.OUT, rrd.means(rrd.out(), afterMillis, untilMillis)));
      }
    }
    return found;
  }

  /** Null if the file cannot be used, or changed while it was read. */
  private @Nullable RrdArchive current(ReadTarget target) {
    Path file = Path.of(target.names().get(0));
    Loaded last = loaded.remove(target.key());
    try {
      byte[] head = head(file);
      Revision revision = revision(file, head);
      if (last == null || !last.revision().equals(revision)) {
        // A file that fails is not parsed again until it changes.
        loaded.put(target.key(), new Loaded(revision, null));
        RrdArchive archive = RrdArchive.read(file, head, revision.bytes());
        boolean isWhole = revision.equals(revision(file, head(file)));
        last = new Loaded(revision, isWhole ? archive : null);
        problems.remove(target.key());
      }
      loaded.put(target.key(), last);
      return last.archive();
    } catch (IOException e) {
      problems.put(target.key(), InputException.of(file, "cannot read", e).getMessage());
      return null;
    }
  }

  private static byte[] head(Path file) throws IOException {
    if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
      throw new IOException("it is not a plain file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(HEAD_BYTES);
    }
  }

  private static Revision revision(Path file, byte[] head) throws IOException {
    BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
    return new Revision(now.lastModifiedTime().toMillis(), now.size(), Arrays.hashCode(head));
  }

  @Override
  public String explainAbsence() {
    return "its RRD file has no known value of the last day";
  }

  @Override
  public @Nullable String problemOf(ReadTarget target) {
    return problems.get(target.key());
  }

  /** rrdcached holds updates back, often for an hour. */
  @Override
  public Duration lateness() {
    return Duration.ofDays(1);
  }

  @Override
  public void close() {
    // No file stays open.
  }
}
