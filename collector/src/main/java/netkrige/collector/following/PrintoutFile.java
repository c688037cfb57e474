package netkrige.collector.following;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.printout.Printout;
import netkrige.config.InputException;
import netkrige.network.Units;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;

/** One file that is followed. It is read again whenever it has changed. */
final class PrintoutFile {
  private record PrintoutStamp(FileTime modified, long bytes, @Nullable Object inode) {}

  final Path path;
  private final Duration maxAge;
  private final Clock clock;
  private @Nullable PrintoutStamp stamp;
  private @Nullable Printout printout;
  private @Nullable String fault;
  private List<Announcement> lastGood = List.of();

  PrintoutFile(Path path, Duration maxAge, Clock clock) {
    this.path = path;
    this.maxAge = maxAge;
    this.clock = clock;
  }

  /** Throws with the file's name and the cause if it cannot be trusted. */
  Printout read() throws IOException {
    PrintoutStamp now = stamp();
    if (!now.equals(stamp)) {
      parse(now);
      if (!now.equals(stamp())) {
        throw new IOException(path + " is being written");
      }
    }
    if (printout == null) {
      throw new IOException(fault);
    }
    if (clock.wallMillis() - now.modified().toMillis() > maxAge.toMillis()) {
      throw new IOException(
          "%s is stale: it last changed at %s, and lsdb_max_age is %s"
              .formatted(
                  path,
                  now.modified().toInstant().truncatedTo(ChronoUnit.SECONDS),
                  Units.formatDuration(maxAge)));
    }
    return printout;
  }

  private PrintoutStamp stamp() throws IOException {
    BasicFileAttributes file;
    try {
      file = Files.readAttributes(path, BasicFileAttributes.class);
    } catch (IOException e) {
      throw new IOException(InputException.of(path, "cannot read", e).getMessage(), e);
    }
    // A pipe would hold up the reading for good.
    if (!file.isRegularFile()) {
      throw new IOException(path + " is not a regular file");
    }
    // To grant access does not change a file's time, so this is asked each time.
    if (!Files.isReadable(path)) {
      throw new IOException(path + ": cannot read: permission denied");
    }
    if (file.size() == 0) {
      throw new IOException(path + " is empty");
    }
    return new PrintoutStamp(file.lastModifiedTime(), file.size(), file.fileKey());
  }

  private void parse(PrintoutStamp now) {
    stamp = now;
    printout = null;
    try {
      Printout read = Printout.read(path);
      String cut = read.cutShort();
      fault = cut == null ? null : path + " is cut short: " + cut;
      printout = cut == null ? read : null;
    } catch (InputException e) {
      fault = e.getMessage();
    }
  }

  /** What it held when it was last followed, less what other files have overtaken. */
  List<Announcement> lastGood() {
    return lastGood;
  }

  void keep(List<Announcement> entries) {
    lastGood = entries;
  }
}
