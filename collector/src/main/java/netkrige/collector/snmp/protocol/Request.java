package netkrige.collector.snmp.protocol;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** A read request, built one OID at a time. */
public final class Request {
  private static final int GET = 0xA0;
  private static final int GET_NEXT = 0xA1;
  private static final int GET_BULK = 0xA5;

  /** SNMP allows 128 arcs, but no table that we read comes near this. */
  static final int MAX_OID_BYTES = 110;

  private final int type;
  private final int repetitions;
  private byte[] varbinds;
  private int length;
  private int count;

  private Request(int type, int repetitions, int expectedOids) {
    this.type = type;
    this.repetitions = repetitions;
    varbinds = new byte[18 * expectedOids];
  }

  public static Request get(int expectedOids) {
    return new Request(GET, 0, expectedOids);
  }

  static Request getNext() {
    return new Request(GET_NEXT, 0, 1);
  }

  static Request getBulk(int repetitions) {
    return new Request(GET_BULK, repetitions, 1);
  }

  /** Adds the cell of a column, or with index 0 a scalar. */
  public Request add(Oid column, long index) {
    return endOid(Oid.writeArc(index, reserve(column), length + 4 + column.encoded.length));
  }

  Request add(Oid oid) {
    reserve(oid);
    return endOid(length + 4 + oid.encoded.length);
  }

  private byte[] reserve(Oid oid) {
    int needed = length + oid.encoded.length + 16;
    if (needed > varbinds.length) {
      varbinds = Arrays.copyOf(varbinds, needed + length / 2);
    }
    System.arraycopy(oid.encoded, 0, varbinds, length + 4, oid.encoded.length);
    return varbinds;
  }

  private Request endOid(int end) {
    varbinds[length] = Ber.SEQUENCE;
    varbinds[length + 1] = (byte) (end - length);
    varbinds[length + 2] = Ber.OID;
    varbinds[length + 3] = (byte) (end - length - 4);
    varbinds[end] = Ber.NULL;
    varbinds[end + 1] = 0;
    length = end + 2;
    count++;
    return this;
  }

  /** Empties it for reuse, once it has been answered. */
  public Request clear() {
    length = 0;
    count = 0;
    return this;
  }

  /** How many values the reply should hold. */
  public int size() {
    return count * Math.max(1, repetitions);
  }

  boolean isBulk() {
    return type == GET_BULK;
  }

  /** A sequence of two elements and this PDU, which is the form that every version needs. */
  byte[] after(byte[] first, byte[] second, int id) {
    byte[] idElement = Ber.integer(id);
    byte[] repetitionsElement = Ber.integer(repetitions);
    int pduLength = idElement.length + 3 + repetitionsElement.length + Ber.size(length);
    int messageLength = first.length + second.length + Ber.size(pduLength);
    ByteBuffer out = ByteBuffer.allocate(Ber.size(messageLength));
    Ber.putHeader(out, Ber.SEQUENCE, messageLength).put(first).put(second);
    Ber.putHeader(out, type, pduLength).put(idElement).put(Ber.integer(0)).put(repetitionsElement);
    return Ber.putHeader(out, Ber.SEQUENCE, length).put(varbinds, 0, length).array();
  }
}
