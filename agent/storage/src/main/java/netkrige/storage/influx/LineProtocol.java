package netkrige.storage.influx;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.network.series.Field;
import netkrige.storage.slot.Layout;
import netkrige.storage.slot.LinkBlocks;
import netkrige.storage.store.PackedBlock;

/** Writes the blocks of one layout as line protocol. All text is escaped once, here. Immutable. */
public final class LineProtocol {
  private static final List<String> BOOLEANS = List.of("f", "t");

  /** The measurement and the leading tags that all series share, such as the router. */
  private final byte[] prefix;

  /** Each series' other tags, end to end. */
  private final byte[] keys;

  private final int[] keyStarts;
  private final byte[][] fieldNames;

  /** For each field the text of each value; none for a number. */
  private final byte[][][] words;

  private final boolean isAscii;

  LineProtocol(Layout layout) {
    List<List<String>> series = layout.series();
    int shared = sharedTags(layout);
    String sharedText = shared == 0 ? "" : tags(layout, series.get(0), 0, shared);
    prefix = (layout.measurement() + sharedText).getBytes(UTF_8);
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    keyStarts = new int[series.size() + 1];
    for (int i = 0; i < series.size(); i++) {
      all.writeBytes(tags(layout, series.get(i), shared, layout.tagKeys().size()).getBytes(UTF_8));
      keyStarts[i + 1] = all.size();
    }
    keys = all.toByteArray();
    fieldNames =
        layout.fields().stream()
            .map(field -> (field.name() + "=").getBytes(UTF_8))
            .toArray(byte[][]::new);
    words = layout.fields().stream().map(field -> words(layout, field)).toArray(byte[][][]::new);
    isAscii =
        Stream.concat(Stream.of(new byte[][] {prefix, keys}, fieldNames), Stream.of(words))
            .flatMap(Stream::of)
            .allMatch(text -> IntStream.range(0, text.length).allMatch(i -> text[i] >= 0));
  }

  private static int sharedTags(Layout layout) {
    return (int)
        IntStream.range(0, layout.tagKeys().size())
            .takeWhile(
                tag -> layout.series().stream().map(each -> each.get(tag)).distinct().count() == 1)
            .count();
  }

  private static String tags(Layout layout, List<String> values, int from, int to) {
    StringBuilder text = new StringBuilder();
    for (int tag = from; tag < to; tag++) {
      if (!values.get(tag).isEmpty()) {
        text.append(',').append(layout.tagKeys().get(tag)).append('=');
        appendEscaped(text, tagValue(values.get(tag)));
      }
    }
    return text.toString();
  }

  /** A name as InfluxDB holds it. No escape of a backslash or a newline works on every server. */
  public static String tagValue(String name) {
    char[] text = name.toCharArray();
    for (int i = 0; i < text.length; i++) {
      text[i] = text[i] == '\\' || Character.isISOControl(text[i]) ? '_' : text[i];
    }
    return new String(text);
  }

  private static void appendEscaped(StringBuilder key, String value) {
    for (int i = 0; i < value.length(); i++) {
      char next = value.charAt(i);
      key.append(next == ',' || next == ' ' || next == '=' ? "\\" : "").append(next);
    }
  }

  private static byte[][] words(Layout layout, Field field) {
    Stream<String> words =
        field.type() == Field.ValueType.BOOLEAN
            ? BOOLEANS.stream()
            : field.labels().stream().map(label -> labelText(layout, field, label));
    return words.map(word -> word.getBytes(UTF_8)).toArray(byte[][]::new);
  }

  private static String labelText(Layout layout, Field field, String label) {
    StringBuilder text = new StringBuilder('"' + tagValue(label).replace("\"", "\\\"") + '"');
    LinkBlocks.numbersBeside(layout, field, label)
        .forEach((name, number) -> text.append(',').append(name).append('=').append(number));
    return text.toString();
  }

  /** What ends each line of a slot. */
  static byte[] ending(long slotEndSeconds) {
    return (" " + 1000 * slotEndSeconds + "\n").getBytes(UTF_8);
  }

  /** Appends a line for each series that has a value. */
  void append(PackedBlock block, byte[] ending, LineBuffer out) {
    for (int series = 0; series < keyStarts.length - 1; series++) {
      boolean isStarted = false;
      for (int field = 0; field < fieldNames.length; field++) {
        float value = block.get(series, field);
        if (!Float.isFinite(value)) {
          continue;
        }
        if (!isStarted) {
          out.append(prefix);
          out.append(keys, keyStarts[series], keyStarts[series + 1]);
        }
        out.append(isStarted ? ',' : ' ');
        isStarted = true;
        out.append(fieldNames[field]);
        if (words[field].length == 0) {
          out.appendNumber(value);
        } else {
          out.append(words[field][(int) value]);
        }
      }
      if (isStarted) {
        out.endLine(ending, isAscii);
      }
    }
  }
}
