package netkrige.collector.snmp;

import netkrige.collector.snmp.protocol.Oid;

/** What is read in a cycle: two scalars, and columns of IF-MIB. A set of them is a bit mask. */
@SuppressWarnings({"EnumOrdinal", "ImmutableEnumChecker"})
enum Column {
  IN_OCTETS_64("31.1.1.1.6", 9),
  OUT_OCTETS_64("31.1.1.1.10", 9),
  IN_OCTETS("2.2.1.10", 5),
  OUT_OCTETS("2.2.1.16", 5),
  IN_ERRORS("2.2.1.14", 5),
  OUT_ERRORS("2.2.1.20", 5),
  IN_DISCARDS("2.2.1.13", 5),
  OUT_DISCARDS("2.2.1.19", 5),
  IN_UNICAST_64("31.1.1.1.7", 9),
  OUT_UNICAST_64("31.1.1.1.11", 9),
  IN_MULTICAST_64("31.1.1.1.8", 9),
  OUT_MULTICAST_64("31.1.1.1.12", 9),
  IN_BROADCAST_64("31.1.1.1.9", 9),
  OUT_BROADCAST_64("31.1.1.1.13", 9),
  IN_UNICAST("2.2.1.11", 5),
  OUT_UNICAST("2.2.1.17", 5),
  IN_MULTICAST("31.1.1.1.2", 5),
  OUT_MULTICAST("31.1.1.1.4", 5),
  IN_BROADCAST("31.1.1.1.3", 5),
  OUT_BROADCAST("31.1.1.1.5", 5),
  IN_NOT_UNICAST("2.2.1.12", 5),
  OUT_NOT_UNICAST("2.2.1.18", 5),
  NAME("31.1.1.1.1", 0),
  DESCRIPTION("2.2.1.2", 0),
  STATUS("2.2.1.8", 1),
  DISCONTINUITY("31.1.1.1.19", 5),
  SPEED("2.2.1.5", 5),
  HIGH_SPEED("31.1.1.1.15", 5),
  UP_TIME("1.3", 5),
  TABLE_CHANGE("31.1.5", 5);

  private static final Column[] ALL = values();

  final Oid oid;
  final int position = ordinal();
  final int bit = 1 << position;

  /** The most room that its value takes in a reply, without the index or any text. */
  final int replyBytes;

  Column(String underMib2, int valueBytes) {
    oid = Oid.of("1.3.6.1.2.1." + underMib2);
    replyBytes = 6 + oid.encodedLength() + valueBytes;
  }

  /** The lowest column in a mask. */
  static Column first(int mask) {
    return ALL[Integer.numberOfTrailingZeros(mask)];
  }

  /** The mask of a run of columns, both ends included. */
  static int range(Column first, Column last) {
    return 2 * last.bit - first.bit;
  }

  /** The outward twin of an inward counter if {@code direction} is 1; itself if 0. */
  Column towards(int direction) {
    return ALL[position + direction];
  }
}
