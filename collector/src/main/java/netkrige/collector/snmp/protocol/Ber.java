package netkrige.collector.snmp.protocol;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Steps through BER elements in place, and builds them. Reading allocates nothing by a length that
 * the sender claims, and never recurses.
 */
final class Ber {
  static final int INTEGER = 0x02;
  static final int OCTETS = 0x04;
  static final int NULL = 0x05;
  static final int OID = 0x06;
  static final int SEQUENCE = 0x30;

  final byte[] data;

  /** The current element: its tag, and where its content starts and ends. */
  int tag;

  int start;
  int end;

  private int limit;

  Ber(byte[] data) {
    this.data = data;
    limit = data.length;
  }

  /** Moves to the next element; false at the end, or if it does not fit in the message. */
  boolean next() {
    int at = end;
    if (limit - at < 2) {
      return false;
    }
    int nextTag = data[at++] & 0xFF;
    long length = data[at++] & 0xFF;
    if (length >= 0x80) {
      int digits = (int) length & 0x7F;
      if (digits == 0 || digits > 4 || digits > limit - at) {
        return false;
      }
      for (length = 0; digits > 0; digits--) {
        length = (length << 8) | (data[at++] & 0xFF);
      }
    }
    if (length > limit - at) {
      return false;
    }
    tag = nextTag;
    start = at;
    end = at + (int) length;
    return true;
  }

  /** Moves to the next element, which must have this tag. */
  Ber expect(int wanted) {
    if (!next() || tag != wanted) {
      throw new SnmpException(Reply.MALFORMED);
    }
    return this;
  }

  /** Makes the current element's first child the next element. */
  Ber enter() {
    end = start;
    return this;
  }

  /** Enters the current element, and hides all that follows it. */
  Ber confine() {
    limit = end;
    return enter();
  }

  /** The low 64 bits of the content. Agents often leave out the zero that keeps it positive. */
  long unsigned() {
    long value = 0;
    for (int i = Math.max(start, end - Long.BYTES); i < end; i++) {
      value = (value << 8) | (data[i] & 0xFF);
    }
    return value;
  }

  byte[] bytes() {
    return Arrays.copyOfRange(data, start, end);
  }

  static byte[] element(int tag, byte[]... parts) {
    int length = 0;
    for (byte[] part : parts) {
      length += part.length;
    }
    ByteBuffer element = putHeader(ByteBuffer.allocate(size(length)), tag, length);
    for (byte[] part : parts) {
      element.put(part);
    }
    return element.array();
  }

  /** The size of an element whose content has this length. */
  static int size(int length) {
    return length + (length < 0x80 ? 2 : 4);
  }

  static ByteBuffer putHeader(ByteBuffer out, int tag, int length) {
    out.put((byte) tag);
    return length < 0x80 ? out.put((byte) length) : out.put((byte) 0x82).putShort((short) length);
  }

  /** A number that is not negative. */
  static byte[] integer(int value) {
    int length = (Integer.SIZE - Integer.numberOfLeadingZeros(value)) / 8 + 1;
    byte[] element = new byte[2 + length];
    element[0] = INTEGER;
    element[1] = (byte) length;
    for (int i = 0; i < length; i++) {
      element[1 + length - i] = (byte) (value >> (8 * i));
    }
    return element;
  }
}
