package netkrige.daemon.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;

/**
 * Rows as aligned text or as JSON objects. The end of a column's key says how people see its
 * numbers: {@code _bps} as a rate, {@code _share} as a percentage, up to 999%. NaN and null are no
 * value.
 */
public final class Table {
  private static final int MAX_PERCENT = 999;

  private final List<String> keys;
  private final List<List<@Nullable Object>> rows = new ArrayList<>();
  private final Set<String> optionalKeys = new HashSet<>();

  /** The keys of the columns, with spaces between them. */
  public Table(String keys) {
    this.keys = List.of(keys.split(" "));
  }

  /** Leaves a column out of the text if no row has a value in it. JSON always has it. */
  public Table optional(String key) {
    optionalKeys.add(key);
    return this;
  }

  public void add(@Nullable Object... cells) {
    if (cells.length != keys.size()) {
      throw new IllegalArgumentException("expected a cell for each of " + keys);
    }
    rows.add(Arrays.asList(cells));
  }

  boolean isEmpty() {
    return rows.isEmpty();
  }

  ArrayNode json() {
    ObjectMapper mapper = new ObjectMapper();
    ArrayNode array = mapper.createArrayNode();
    for (List<@Nullable Object> row : rows) {
      ObjectNode object = array.addObject();
      for (int i = 0; i < keys.size(); i++) {
        object.set(keys.get(i), mapper.valueToTree(isMissing(row.get(i)) ? null : row.get(i)));
      }
    }
    return array;
  }

  public String text() {
    List<StringBuilder> lines =
        Stream.generate(StringBuilder::new).limit(rows.size() + 1L).toList();
    for (int i = 0; i < keys.size(); i++) {
      int column = i;
      String key = keys.get(column);
      if (optionalKeys.contains(key) && rows.stream().allMatch(row -> isMissing(row.get(column)))) {
        continue;
      }
      List<String> cells =
          Stream.concat(
                  Stream.of(heading(key)), rows.stream().map(row -> format(key, row.get(column))))
              .toList();
      int width = cells.stream().mapToInt(String::length).max().orElse(0);
      boolean isNumeric = rows.stream().anyMatch(row -> row.get(column) instanceof Number);
      for (int line = 0; line < cells.size(); line++) {
        String padding = " ".repeat(width - cells.get(line).length());
        lines
            .get(line)
            .append(isNumeric ? padding + cells.get(line) : cells.get(line) + padding)
            .append("  ");
      }
    }
    return lines.stream()
        .map(line -> line.toString().stripTrailing() + "\n")
        .collect(Collectors.joining());
  }

  /** The unit is left out, unless a rate and a share have the same name. */
  private String heading(String key) {
    String stem = key.replaceFirst("_(bps|share)$", "");
    return (key.endsWith("_share") && keys.contains(stem + "_bps") ? key : stem)
        .replace('_', ' ')
        .toUpperCase(Locale.ROOT);
  }

  private static boolean isMissing(@Nullable Object cell) {
    return cell == null
        || (cell instanceof Number number && !Double.isFinite(number.doubleValue()));
  }

  private static String format(String key, @Nullable Object cell) {
    if (isMissing(cell)) {
      return "-";
    }
    if (cell instanceof Double || cell instanceof Float) {
      double number = ((Number) cell).doubleValue();
      if (key.endsWith("bps")) {
        return Units.formatBps(number);
      }
      return key.endsWith("_share") ? percent(100 * number) : rounded(number, 2);
    }
    return cell instanceof Boolean yes ? (yes ? "yes" : "no") : String.valueOf(cell);
  }

  /** The digits of a larger share say only that its whole is next to nothing. */
  private static String percent(double percent) {
    if (Math.abs(percent) > MAX_PERCENT) {
      return (percent > 0 ? ">" : "<-") + MAX_PERCENT + "%";
    }
    return rounded(percent, 1) + "%";
  }

  /** A decimal has no negative zero. */
  private static String rounded(double number, int decimals) {
    return BigDecimal.valueOf(number).setScale(decimals, RoundingMode.HALF_UP).toPlainString();
  }
}
