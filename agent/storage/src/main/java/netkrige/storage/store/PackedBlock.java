package netkrige.storage.store;

import java.util.zip.CRC32C;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;
import org.jspecify.annotations.Nullable;

/**
 * A block as the store holds it: a CRC-32C of the rest, the number of series (2 bytes) and of
 * columns (1 byte), then column by column a width and the values. Width 0 is one float for all
 * series, width 1 a small whole number each, and width 4 a float each. Numbers are big-endian.
 * Nothing is rounded, and one value can be read without unpacking the others. Immutable.
 */
public final class PackedBlock {
  private static final int HEADER_BYTES = 7;
  private static final int BYTE_FOR_NAN = 255;

  private final byte[] data;
  private final int[] starts;

  private PackedBlock(byte[] data) {
    this.data = data;
    starts = new int[data[6] & 0xff];
    int at = HEADER_BYTES;
    for (int column = 0; column < starts.length; column++) {
      starts[column] = at + 1;
      at += 1 + Math.max(data[at] * seriesCount(), data[at] == 0 ? Float.BYTES : 0);
    }
  }

  /** Null if the checksum shows damage. */
  static @Nullable PackedBlock open(byte @Nullable [] data) {
    return data != null && data.length >= HEADER_BYTES && intAt(data, 0) == checksum(data)
        ? new PackedBlock(data)
        : null;
  }

  /** Packs {@code count} series from {@code first} on, out of values that lie series by series. */
  static byte[] pack(float[] values, int columns, int first, int count) {
    byte[] widths = new byte[columns];
    int size = HEADER_BYTES + columns;
    int end = (first + count) * columns;
    for (int column = 0; column < columns; column++) {
      widths[column] = width(values, first * columns + column, end, columns);
      size += widths[column] == 0 ? Float.BYTES : widths[column] * count;
    }
    byte[] data = new byte[size];
    data[4] = (byte) (count >> 8);
    data[5] = (byte) count;
    data[6] = (byte) columns;
    int at = HEADER_BYTES;
    for (int column = 0; column < columns; column++) {
      byte width = widths[column];
      data[at++] = width;
      for (int i = first * columns + column; i < end; i += width == 0 ? end : columns) {
        if (width == 1) {
          data[at++] = (byte) (Float.isNaN(values[i]) ? BYTE_FOR_NAN : (int) values[i]);
        } else {
          putInt(data, at, Float.floatToIntBits(values[i]));
          at += Float.BYTES;
        }
      }
    }
    putInt(data, 0, checksum(data));
    return data;
  }

  private static byte width(float[] values, int from, int end, int stride) {
    boolean isConstant = true;
    boolean isSmall = true;
    for (int i = from; i < end && (isConstant || isSmall); i += stride) {
      float value = values[i];
      isConstant &= Float.isNaN(value) ? Float.isNaN(values[from]) : value == values[from];
      isSmall &= Float.isNaN(value) || (value >= 0 && value < BYTE_FOR_NAN && value == (int) value);
    }
    return (byte) (isConstant ? 0 : isSmall ? 1 : Float.BYTES);
  }

  public int seriesCount() {
    return (data[4] & 0xff) << 8 | (data[5] & 0xff);
  }

  public float get(int series, int column) {
    int start = starts[column];
    int width = data[start - 1];
    if (width == 1) {
      int value = data[start + series] & 0xff;
      return value == BYTE_FOR_NAN ? Float.NaN : value;
    }
    return Float.intBitsToFloat(intAt(data, start + width * series));
  }

  Block unpack(Layout layout) {
    Block block = Block.blank(layout);
    for (int series = 0; series < seriesCount(); series++) {
      for (int column = 0; column < starts.length; column++) {
        block.set(series, column, get(series, column));
      }
    }
    return block;
  }

  private static int checksum(byte[] data) {
    CRC32C crc = new CRC32C();
    crc.update(data, Integer.BYTES, data.length - Integer.BYTES);
    return (int) crc.getValue();
  }

  private static int intAt(byte[] data, int at) {
    return data[at] << 24
        | (data[at + 1] & 0xff) << 16
        | (data[at + 2] & 0xff) << 8
        | (data[at + 3] & 0xff);
  }

  private static void putInt(byte[] data, int at, int value) {
    data[at] = (byte) (value >> 24);
    data[at + 1] = (byte) (value >> 16);
    data[at + 2] = (byte) (value >> 8);
    data[at + 3] = (byte) value;
  }
}
