package netkrige.collector.snmp;

import netkrige.collector.snmp.protocol.Reply;

/** The values with one index, and which of them the agent turned out to have. */
abstract class Row {
  final long index;

  /** The columns still to be asked in this cycle. */
  int pending;

  /** The columns that came in this cycle. */
  int answered;

  /** The columns that have ever come. */
  int known;

  /** The columns not to ask for again until the next walk. */
  int absent;

  Row(long index) {
    this.index = index;
  }

  abstract int wanted();

  /** Takes a value that exists, and says whether it was usable. */
  abstract boolean take(Column column, Reply value);

  /** The length of the text among its values. */
  int textBytes() {
    return 0;
  }

  final void startCycle() {
    pending = wanted() & ~absent;
    answered = 0;
  }

  final void accept(Column column, Reply value) {
    if (!value.exists()) {
      lacks(column);
    } else if (take(column, value)) {
      answered |= column.bit;
      known |= column.bit;
    }
  }

  /** A value that has come before is asked for again, since it may be gone only for a moment. */
  final void lacks(Column column) {
    absent |= column.bit & ~known;
  }

  final boolean has(Column column) {
    return (answered & column.bit) != 0;
  }
}
