package netkrige.collector.outside;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import netkrige.config.loads.SlowFile;
import netkrige.network.SlowReading;

/**
 * Remembers which readings of a file have been given, as 8 bytes each, across restarts. Their times
 * cannot tell: a carrier's report is about last month, whenever it comes.
 */
record SlowLedger(Path file) {
  private static final int MAX_ENTRIES = 2 * SlowFile.MAX_ROWS;

  /** By the link's name, since its row changes with the config. */
  static long entryOf(String link, SlowReading reading) {
    long mixed = 0;
    for (int i = 0; i < link.length(); i++) {
      mixed = mix(mixed, link.charAt(i));
    }
    mixed = mix(mix(mixed, reading.startMillis()), reading.endMillis());
    return mix(mixed, Double.doubleToLongBits(reading.bps()));
  }

  private static long mix(long mixed, long next) {
    long product = (mixed ^ next) * 0x9E3779B97F4A7C15L;
    return product ^ (product >>> 29);
  }

  /** The entries, sorted. A torn end is cut off, and so is the older half of a full ledger. */
  long[] read() throws IOException {
    byte[] bytes;
    try {
      bytes = Files.readAllBytes(file);
    } catch (NoSuchFileException e) {
      return new long[0];
    }
    int count = bytes.length / Long.BYTES;
    long[] entries = new long[count > MAX_ENTRIES ? MAX_ENTRIES / 2 : count];
    ByteBuffer.wrap(bytes).asLongBuffer().position(count - entries.length).get(entries);
    if (bytes.length != Long.BYTES * entries.length) {
      Files.write(file, bytesOf(entries));
    }
    Arrays.sort(entries);
    return entries;
  }

  void append(long[] entries) throws IOException {
    Files.write(file, bytesOf(entries), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  private static byte[] bytesOf(long[] entries) {
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * entries.length);
    bytes.asLongBuffer().put(entries);
    return bytes.array();
  }
}
