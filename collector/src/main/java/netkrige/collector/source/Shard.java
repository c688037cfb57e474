package netkrige.collector.source;

import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/**
 * One collector's share of the routers. Each router goes to the shard that scores highest for its
 * name, so one more shard takes an equal part from each of the others and moves nothing else.
 * Collectors of different versions must agree, so the score can never change.
 *
 * @param number from 1 to {@code count}
 */
public record Shard(int number, int count) {
  public static final Shard WHOLE = new Shard(1, 1);

  /** Reads {@code 2/4}. */
  public static Shard parse(String text) {
    Matcher parts = Pattern.compile("([1-9]\\d{0,3})/([1-9]\\d{0,3})").matcher(text);
    if (!parts.matches() || Integer.parseInt(parts.group(1)) > Integer.parseInt(parts.group(2))) {
      throw new IllegalArgumentException("expected K/N with K from 1 to N, such as 2/4");
    }
    return new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
  }

  public boolean owns(String router) {
    CRC32 name = new CRC32();
    name.update(router.getBytes(StandardCharsets.UTF_8));
    long own = score(name.getValue(), number);
    return IntStream.rangeClosed(1, count).allMatch(other -> score(name.getValue(), other) <= own);
  }

  /** Rounds of multiplying by an odd number and folding lose nothing, so two shards never tie. */
  private static long score(long name, int shard) {
    long mixed = name << 32 | shard;
    for (int round = 0; round < 3; round++) {
      mixed *= 0x9E3779B97F4A7C15L;
      mixed ^= mixed >>> 29;
    }
    return mixed;
  }

  @Override
  public String toString() {
    return number + "/" + count;
  }
}
