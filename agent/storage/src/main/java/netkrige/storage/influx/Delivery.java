package netkrige.storage.influx;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to write some slots, in batches. It counts what the server took and what it refused.
 * Thread-safe.
 */
final class Delivery {
  /** Well under every server's limit, and small enough to stay in the young heap. */
  static final int BATCH_BYTES = 500_000;

  private static final Pattern DROPPED = Pattern.compile("partial write.*dropped=(\\d{1,9})");

  private final InfluxClient client;

  private int batchBytes;
  private long writtenPoints;
  private long rejectedPoints;
  private @Nullable String rejection;

  Delivery(InfluxClient client, int batchBytes) {
    this.client = client;
    this.batchBytes = batchBytes;
  }

  /** The size that the server seems to take. */
  synchronized int batchBytes() {
    return batchBytes;
  }

  synchronized long writtenPoints() {
    return writtenPoints;
  }

  synchronized long rejectedPoints() {
    return rejectedPoints;
  }

  synchronized @Nullable String rejection() {
    return rejection;
  }

  /**
   * Empties the buffer into a request, which returns once the server has judged every line. If it
   * throws, all must be sent again.
   */
  ParallelRequests.BatchRequest request(LineBuffer batch) {
    int points = batch.lines();
    String lines = batch.take();
    return () -> send(lines, points);
  }

  private void send(String lines, long points) throws InfluxException {
    try {
      writeToDatabase(lines);
      accept(points);
    } catch (InfluxException e) {
      int cut = middle(lines);
      if (e.status() == 413 && cut > 0) {
        shrinkBatches(cut);
        long firstPoints = lines.chars().limit(cut).filter(each -> each == '\n').count();
        send(lines.substring(0, cut), firstPoints);
        send(lines.substring(cut), points - firstPoints);
      } else if (e.status() == 413 || e.isRejection()) {
        reject(points, e);
      } else {
        throw e;
      }
    }
  }

  private synchronized void accept(long points) {
    writtenPoints += points;
  }

  private synchronized void shrinkBatches(int bytes) {
    batchBytes = Math.min(batchBytes, bytes);
  }

  private void writeToDatabase(String lines) throws InfluxException {
    try {
      client.write(lines);
    } catch (InfluxException refusal) {
      if (refusal.status() != 404) {
        throw refusal;
      }
      try {
        client.createDatabase();
      } catch (InfluxException notAllowed) {
        throw new InfluxException(
            404,
            refusal.getMessage()
                + "; create the database or bucket, since we could not: "
                + notAllowed.getMessage());
      }
      client.write(lines);
    }
  }

  /**
   * The server's own count leaves out lines that it could not parse; then all count as rejected.
   */
  private synchronized void reject(long points, InfluxException refusal) {
    Matcher dropped = DROPPED.matcher(String.valueOf(refusal.getMessage()));
    long counted =
        dropped.find() && !refusal.mentions("unable to parse")
            ? Long.parseLong(dropped.group(1))
            : 0;
    long rejected = counted == 0 ? points : Math.min(points, counted);
    rejectedPoints += rejected;
    writtenPoints += points - rejected;
    rejection = refusal.getMessage();
  }

  /** The start of a line near the middle; 0 if there is only one line. */
  private static int middle(String lines) {
    int before = lines.lastIndexOf('\n', lines.length() / 2 - 1) + 1;
    return before > 0 ? before : (lines.indexOf('\n') + 1) % lines.length();
  }
}
