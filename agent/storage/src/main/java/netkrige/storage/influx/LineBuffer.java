package netkrige.storage.influx;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A growing batch of line protocol. It makes no garbage for a number. Not thread-safe. */
final class LineBuffer {
  private static final int MAX_NUMBER_BYTES = 48;
  private static final double[] POWERS_OF_TEN =
      IntStream.rangeClosed(0, 17).mapToDouble(n -> Math.pow(10, n)).toArray();

  private byte[] bytes = new byte[1 << 12];
  private int length;
  private int lines;
  private boolean isAscii = true;

  void append(byte[] text) {
    append(text, 0, text.length);
  }

  void append(byte[] text, int from, int to) {
    reserve(to - from);
    System.arraycopy(text, from, bytes, length, to - from);
    length += to - from;
  }

  void append(char ascii) {
    reserve(1);
    bytes[length++] = (byte) ascii;
  }

  void endLine(byte[] ending, boolean isLineAscii) {
    append(ending);
    lines++;
    isAscii &= isLineAscii;
  }

  /** A finite value, in digits that read back as the same float. */
  void appendNumber(float value) {
    if (value < 0 || value >= 1e18 || (value != 0 && value < 1e-8)) {
      append(Float.toString(value).getBytes(StandardCharsets.US_ASCII));
      return;
    }
    int decimals = 0;
    long digits = (long) value;
    while ((float) ((double) digits / POWERS_OF_TEN[decimals]) != value) {
      digits = (long) (value * POWERS_OF_TEN[++decimals] + 0.5);
    }
    appendDigits(digits, decimals);
  }

  private void appendDigits(long digits, int decimals) {
    reserve(2 * MAX_NUMBER_BYTES);
    // Written backwards into the free space, then moved down.
    int end = length + MAX_NUMBER_BYTES;
    int at = end;
    long rest = digits;
    for (int place = 0; rest > 0 || place <= decimals; place++) {
      if (place == decimals && decimals > 0) {
        bytes[--at] = '.';
      }
      // The quick compiler calls out for a long division; below 2^31 this product is exact.
      long tenth = rest <= Integer.MAX_VALUE ? (rest * 0xCCCCCCCDL) >>> 35 : rest / 10;
      bytes[--at] = (byte) ('0' + (rest - 10 * tenth));
      rest = tenth;
    }
    System.arraycopy(bytes, at, bytes, length, end - at);
    length += end - at;
  }

  private void reserve(int more) {
    if (length + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(length + more, length + length / 2));
    }
  }

  int length() {
    return length;
  }

  int lines() {
    return lines;
  }

  /** The text so far. The buffer is then empty. */
  String take() {
    // ASCII read as Latin-1 is only copied, where UTF-8 is checked byte by byte.
    String text =
        new String(
            bytes, 0, length, isAscii ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8);
    isAscii = true;
    length = 0;
    lines = 0;
    return text;
  }
}
