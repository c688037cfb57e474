package netkrige.collector.snmp;

import netkrige.collector.snmp.protocol.Reply;

/** The values with one index, and which of them the agent turned out to have. */
abstract class MibRow {
  /** Both octet counters may have gained a digit. */
  private static final int GROWTH_BYTES = 2;

  final long index;

  /** The columns still to be asked in this cycle. */
  int pending;

  /** The columns that came in this cycle. */
  int answered;

  /** The columns that have ever come. */
  int known;

  /** The columns not to ask for again until the next walk. */
  int absent;

  /** The columns not to ask for again until they pass a recheck. */
  int refused;

  /** The columns that came in this cycle, but as a type that cannot be used. */
  int unusable;

  private int answeredBytes;
  private int measuredColumns;
  private int measuredBytes;

  MibRow(long index) {
    this.index = index;
  }

  abstract int wanted();

  /** The columns that are worth a recheck if the agent refuses them. */
  int needed() {
    return 0;
  }

  /** Takes a value that exists, and says whether it was usable. */
  abstract boolean take(MibColumn column, Reply value);

  /** The length of the text among its values. */
  int textBytes() {
    return 0;
  }

  final void startCycle() {
    pending = wanted() & ~(absent | refused);
    measuredColumns = answered;
    measuredBytes = answeredBytes;
    answered = 0;
    unusable = 0;
    answeredBytes = 0;
  }

  /** The room that the pending values need in a reply: as last time, else the most they could. */
  final int replyBytes() {
    int indexBytes = (Long.SIZE - Long.numberOfLeadingZeros(index | 1) + 6) / 7;
    int bytes = measuredBytes + GROWTH_BYTES;
    for (int left = pending ^ measuredColumns; left != 0; left &= left - 1) {
      MibColumn column = MibColumn.first(left);
      bytes +=
          column.isIn(pending)
              ? column.replyBytes + indexBytes + (column.isIn(MibColumn.TEXTS) ? textBytes() : 0)
              : -(column.leastReplyBytes + indexBytes);
    }
    return bytes;
  }

  final void accept(MibColumn column, Reply value) {
    if (!value.exists()) {
      lacks(column);
    } else if (take(column, value)) {
      answered |= column.bit;
      answeredBytes += value.valueBytes();
      known |= column.bit;
    } else {
      unusable |= column.bit;
    }
  }

  /** A value that has come before is asked for again, since it may be gone only for a moment. */
  final void lacks(MibColumn column) {
    absent |= column.bit & ~known;
  }

  final boolean has(MibColumn column) {
    return (answered & column.bit) != 0;
  }
}
