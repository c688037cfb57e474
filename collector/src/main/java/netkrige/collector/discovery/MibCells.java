package netkrige.collector.discovery;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import netkrige.collector.snmp.protocol.Oid;
import netkrige.collector.snmp.protocol.Session;
import netkrige.collector.snmp.protocol.Walk;

/** Some columns of a router's tables, kept whole so that they can be joined. */
final class MibCells {
  private static final int MAX_BYTES = 255;

  /** One value, in each way that it can be taken. A missing one is 0 and empty. */
  record MibCell(long number, String text, String hex) {
    static final MibCell MISSING = new MibCell(0, "", "");

    /** Its bits as an IPv4 address; 0 unless it has four bytes. */
    int address() {
      return hex.length() == 8 ? ByteBuffer.wrap(HexFormat.of().parseHex(hex)).getInt() : 0;
    }

    /** One of its bytes, counted from the end if negative; 0 if it is empty. */
    int octet(int position) {
      int start = Math.floorMod(2 * position, Math.max(1, hex.length()));
      return hex.isEmpty() ? 0 : HexFormat.fromHexDigits(hex, start, start + 2);
    }
  }

  private final Map<Oid, Map<List<Long>, MibCell>> columns = new HashMap<>();

  static CompletableFuture<MibCells> read(Session session, Oid... columns) {
    MibCells cells = new MibCells();
    return Walk.of(
            session,
            List.of(columns),
            (column, index, value) -> {
              byte[] bytes = value.bytes();
              String text = value.text();
              cells
                  .columns
                  .computeIfAbsent(columns[column], unused -> new LinkedHashMap<>())
                  .put(
                      LongStream.of(index).boxed().toList(),
                      new MibCell(
                          value.bits() == 0 ? 0 : value.number(),
                          text.substring(0, Math.min(MAX_BYTES, text.length())),
                          HexFormat.of().formatHex(bytes, 0, Math.min(MAX_BYTES, bytes.length))));
            })
        .thenApply(whole -> cells);
  }

  /** By index, in the agent's order. */
  Map<List<Long>, MibCell> column(Oid column) {
    return columns.getOrDefault(column, Map.of());
  }

  MibCell get(Oid column, List<Long> index) {
    return column(column).getOrDefault(index, MibCell.MISSING);
  }

  MibCell get(Oid column, long index) {
    return get(column, List.of(index));
  }

  /** The IPv4 address in four parts of an index. */
  static int address(List<Long> index, int start) {
    return index.subList(start, start + 4).stream()
        .mapToInt(Long::intValue)
        .reduce(0, (bits, octet) -> bits << 8 | (octet & 0xFF));
  }
}
