package netkrige.collector.snmp.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * An agent's answer, and a cursor over its values. Reading stops at the first one that is
 * malformed, so those before it still count. No method throws, whatever the agent sent.
 */
public final class Reply {
  static final String MALFORMED = "a malformed reply";

  private static final int RESPONSE = 0xA2;
  private static final int REPORT = 0xA8;
  private static final int TOO_BIG = 1;
  private static final int NO_SUCH_NAME = 2;
  private static final int AUTHORIZATION_ERROR = 16;
  private static final int COUNTER_32 = 0x41;
  private static final int GAUGE = 0x42;
  private static final int TIME_TICKS = 0x43;
  private static final int COUNTER_64 = 0x46;
  private static final int NO_SUCH_OBJECT = 0x80;
  private static final int END_OF_MIB = 0x82;
  private static final int MAX_TEXT_BYTES = 255;
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

  private final Ber ber;
  private final boolean isReport;
  private final long errorStatus;
  private final long errorIndex;
  long atNanos;
  long tookNanos;
  private int oidStart;
  private int oidEnd;
  private int varbindEnd;

  /** Reads the PDU that is the next element. */
  Reply(Ber ber) {
    if (!ber.next() || (ber.tag != RESPONSE && ber.tag != REPORT)) {
      throw new SnmpException(MALFORMED);
    }
    this.ber = ber;
    isReport = ber.tag == REPORT;
    ber.enter().expect(Ber.INTEGER);
    errorStatus = ber.expect(Ber.INTEGER).unsigned();
    errorIndex = ber.expect(Ber.INTEGER).unsigned();
    varbindEnd = ber.expect(Ber.SEQUENCE).confine().end;
  }

  /** When it arrived, on the monotonic clock. */
  public long atNanos() {
    return atNanos;
  }

  /** Since the request was sent. The agent read its values at some time in between. */
  public long tookNanos() {
    return tookNanos;
  }

  /** Whether the agent refused the request. The values then mean nothing. */
  public boolean isError() {
    return errorStatus != 0;
  }

  public boolean isTooBig() {
    return errorStatus == TOO_BIG;
  }

  public boolean isNoSuchName() {
    return errorStatus == NO_SUCH_NAME;
  }

  /** The error status by its name in RFC 3416, for those that a read can get. */
  public String errorName() {
    return switch ((int) errorStatus) {
      case TOO_BIG -> "tooBig";
      case NO_SUCH_NAME -> "noSuchName";
      case 5 -> "genErr";
      case 6 -> "noAccess";
      case 13 -> "resourceUnavailable";
      default -> "error " + errorStatus;
    };
  }

  boolean isDenied() {
    return errorStatus == AUTHORIZATION_ERROR;
  }

  boolean isReport() {
    return isReport;
  }

  /** Which of the {@code count} OIDs an error is about, from 0; -1 if it names none of them. */
  public int culprit(int count) {
    return errorIndex >= 1 && errorIndex <= count ? (int) errorIndex - 1 : -1;
  }

  int sizeBytes() {
    return ber.data.length;
  }

  /** Moves to the next value. */
  public boolean next() {
    ber.end = varbindEnd;
    if (!ber.next() || ber.tag != Ber.SEQUENCE) {
      return false;
    }
    varbindEnd = ber.end;
    if (!ber.enter().next() || ber.tag != Ber.OID) {
      return false;
    }
    oidStart = ber.start;
    oidEnd = ber.end;
    return ber.next() && ber.end <= varbindEnd;
  }

  /** Whether the value is this cell of this column. */
  public boolean isAt(Oid column, long index) {
    if (!isIn(column) || oidEnd - oidStart > column.encoded.length + 5) {
      return false;
    }
    long arc = 0;
    for (int i = oidStart + column.encoded.length; i < oidEnd; i++) {
      arc = (arc << 7) | (ber.data[i] & 0x7F);
      if (ber.data[i] >= 0) {
        return i == oidEnd - 1 && arc == index;
      }
    }
    return false;
  }

  boolean isIn(Oid column) {
    byte[] prefix = column.encoded;
    if (oidEnd - oidStart <= prefix.length || oidEnd - oidStart > Request.MAX_OID_BYTES) {
      return false;
    }
    byte[] data = ber.data;
    for (int i = 0, at = oidStart; i < prefix.length; i++, at++) {
      if (data[at] != prefix[i]) {
        return false;
      }
    }
    return true;
  }

  /** The arcs that follow a column which the value is in. Each is cut to 32 bits. */
  long[] indexIn(Oid column) {
    long[] arcs = new long[oidEnd - oidStart - column.encoded.length];
    int count = 0;
    for (int i = oidStart + column.encoded.length; i < oidEnd; i++) {
      arcs[count] = ((arcs[count] << 7) | (ber.data[i] & 0x7F)) & 0xFFFF_FFFFL;
      count += ber.data[i] >= 0 ? 1 : 0;
    }
    return count == arcs.length ? arcs : Arrays.copyOf(arcs, count);
  }

  /** The room that the value took, with its OID. */
  public int valueBytes() {
    return varbindEnd - oidStart + 4;
  }

  boolean isEndOfMib() {
    return ber.tag == END_OF_MIB;
  }

  /** Whether the agent has a value here at all. */
  public boolean exists() {
    return ber.tag != Ber.NULL && (ber.tag < NO_SUCH_OBJECT || ber.tag > END_OF_MIB);
  }

  /** 32 or 64 for a number, by the type that it came as; 0 for anything else. */
  public int bits() {
    int bits =
        switch (ber.tag) {
          case COUNTER_64 -> Long.SIZE;
          case Ber.INTEGER, COUNTER_32, GAUGE, TIME_TICKS -> Integer.SIZE;
          default -> 0;
        };
    int length = ber.end - ber.start;
    boolean fits = length <= bits / 8 || (length == bits / 8 + 1 && ber.data[ber.start] == 0);
    return length > 0 && fits ? bits : 0;
  }

  /** Unsigned. It means something only if {@link #bits} is not 0. */
  public long number() {
    return ber.unsigned();
  }

  public byte[] bytes() {
    return ber.bytes();
  }

  /** UTF-8, else Latin-1, up to the first NUL, without control characters. Empty for a number. */
  public String text() {
    int end = textEnd();
    String text = new String(ber.data, ber.start, end - ber.start, UTF_8);
    if (text.indexOf(0xFFFD) >= 0) {
      text = new String(ber.data, ber.start, end - ber.start, ISO_8859_1);
    }
    return text.chars().allMatch(c -> c >= ' ' && c <= '~')
        ? text.strip()
        : CONTROLS.matcher(text).replaceAll("").strip();
  }

  /** Stands for the text when all that matters is whether it changed. */
  public long textHash() {
    long hash = 0xCBF2_9CE4_8422_2325L;
    for (int i = ber.start, end = textEnd(); i < end; i++) {
      hash = (hash ^ ber.data[i]) * 0x100_0000_01B3L;
    }
    return hash;
  }

  /** Some agents send the rest of a fixed buffer after the NUL. */
  private int textEnd() {
    int limit = ber.tag == Ber.OCTETS ? Math.min(ber.end, ber.start + MAX_TEXT_BYTES) : ber.start;
    int end = ber.start;
    while (end < limit && ber.data[end] != 0) {
      end++;
    }
    return end;
  }
}
