package netkrige.collector.snmp;

import netkrige.collector.snmp.protocol.Oid;

/** What is read in a cycle: three scalars, and columns of IF-MIB. A set of them is a bit mask. */
@SuppressWarnings({"EnumOrdinal", "ImmutableEnumChecker"})
enum MibColumn {
  IN_OCTETS_64("31.1.1.1.6", 9), // ifHCInOctets
  OUT_OCTETS_64("31.1.1.1.10", 9), // ifHCOutOctets
  IN_OCTETS("2.2.1.10", 5), // ifInOctets
  OUT_OCTETS("2.2.1.16", 5), // ifOutOctets
  IN_ERRORS("2.2.1.14", 5), // ifInErrors
  OUT_ERRORS("2.2.1.20", 5), // ifOutErrors
  IN_DISCARDS("2.2.1.13", 5), // ifInDiscards
  OUT_DISCARDS("2.2.1.19", 5), // ifOutDiscards
  IN_UNICAST_64("31.1.1.1.7", 9), // ifHCInUcastPkts
  OUT_UNICAST_64("31.1.1.1.11", 9), // ifHCOutUcastPkts
  IN_MULTICAST_64("31.1.1.1.8", 9), // ifHCInMulticastPkts
  OUT_MULTICAST_64("31.1.1.1.12", 9), // ifHCOutMulticastPkts
  IN_BROADCAST_64("31.1.1.1.9", 9), // ifHCInBroadcastPkts
  OUT_BROADCAST_64("31.1.1.1.13", 9), // ifHCOutBroadcastPkts
  IN_UNICAST("2.2.1.11", 5), // ifInUcastPkts
  OUT_UNICAST("2.2.1.17", 5), // ifOutUcastPkts
  IN_MULTICAST("31.1.1.1.2", 5), // ifInMulticastPkts
  OUT_MULTICAST("31.1.1.1.4", 5), // ifOutMulticastPkts
  IN_BROADCAST("31.1.1.1.3", 5), // ifInBroadcastPkts
  OUT_BROADCAST("31.1.1.1.5", 5), // ifOutBroadcastPkts
  IN_NOT_UNICAST("2.2.1.12", 5), // ifInNUcastPkts
  OUT_NOT_UNICAST("2.2.1.18", 5), // ifOutNUcastPkts
  NAME("31.1.1.1.1", 0), // ifName
  DESCRIPTION("2.2.1.2", 0), // ifDescr
  STATUS("2.2.1.8", 1), // ifOperStatus
  DISCONTINUITY("31.1.1.1.19", 5), // ifCounterDiscontinuityTime
  SPEED("2.2.1.5", 5), // ifSpeed
  HIGH_SPEED("31.1.1.1.15", 5), // ifHighSpeed
  UP_TIME("1.3", 5), // sysUpTime
  TABLE_CHANGE("31.1.5", 5), // ifTableLastChange
  STACK_CHANGE("31.1.6", 5); // ifStackLastChange

  static final int TEXTS = NAME.bit | DESCRIPTION.bit;

  private static final MibColumn[] ALL = values();

  final Oid oid;
  final int position = ordinal();
  final int bit = 1 << position;

  /** The most room that its value takes in a reply, without the index or any text. */
  final int replyBytes;

  /** The least, in the same way. */
  final int leastReplyBytes;

  MibColumn(String underMib2, int valueBytes) {
    oid = Oid.of("1.3.6.1.2.1." + underMib2);
    leastReplyBytes = 6 + oid.encodedLength();
    replyBytes = leastReplyBytes + valueBytes;
  }

  boolean isIn(int mask) {
    return (mask & bit) != 0;
  }

  /** The lowest column in a mask. */
  static MibColumn first(int mask) {
    return ALL[Integer.numberOfTrailingZeros(mask)];
  }

  /** The mask of a run of columns, both ends included. */
  static int range(MibColumn first, MibColumn last) {
    return 2 * last.bit - first.bit;
  }

  /** The outward twin of an inward counter if {@code direction} is 1; itself if 0. */
  MibColumn towards(int direction) {
    return ALL[position + direction];
  }
}
