package netkrige.collector.snmp.protocol;

import java.util.Arrays;
import java.util.stream.Stream;

/** An object identifier, kept as it travels so that the polling loop never converts one. */
public final class Oid {
  final byte[] encoded;

  Oid(byte[] encoded) {
    this.encoded = encoded;
  }

  /** From dotted numbers that start with 1, as all that we ask for do. */
  public static Oid of(String dotted) {
    long[] arcs = Stream.of(dotted.split("\\.", -1)).mapToLong(Long::parseLong).toArray();
    return new Oid(new byte[] {(byte) (40 * arcs[0] + arcs[1])})
        .plus(Arrays.copyOfRange(arcs, 2, arcs.length));
  }

  public Oid plus(long... arcs) {
    byte[] longer = Arrays.copyOf(encoded, encoded.length + 10 * arcs.length);
    int at = encoded.length;
    for (long arc : arcs) {
      at = writeArc(arc, longer, at);
    }
    return new Oid(Arrays.copyOf(longer, at));
  }

  public int encodedLength() {
    return encoded.length;
  }

  /** Returns the position after the arc. */
  static int writeArc(long arc, byte[] to, int position) {
    int at = position;
    for (int shift = 7 * ((Long.SIZE - 1 - Long.numberOfLeadingZeros(arc | 1)) / 7);
        shift > 0;
        shift -= 7) {
      to[at++] = (byte) (0x80 | (arc >> shift));
    }
    to[at++] = (byte) (arc & 0x7F);
    return at;
  }
}
