package netkrige.collector.influx;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import netkrige.collector.slot.Block;
import netkrige.collector.slot.Field;
import netkrige.collector.slot.Layout;
import netkrige.collector.slot.Slot;

/** Writes slots as InfluxDB line protocol, with times in milliseconds. */
final class LineProtocol {
  private LineProtocol() {}

  static List<String> lines(Slot slot) {
    List<String> lines = new ArrayList<>();
    for (Block block : slot.blocks()) {
      Layout layout = block.layout();
      for (int series = 0; series < layout.series().size(); series++) {
        String fields = fields(block, series);
        if (!fields.isEmpty()) {
          lines.add(
              layout.measurement()
                  + tags(layout, series)
                  + " "
                  + fields
                  + " "
                  + slot.end().toEpochMilli());
        }
      }
    }
    return lines;
  }

  /** No escape of a backslash or a newline in a tag works on every server, so they are replaced. */
  private static String tags(Layout layout, int series) {
    StringBuilder tags = new StringBuilder();
    for (int tag = 0; tag < layout.tagKeys().size(); tag++) {
      String value = layout.series().get(series).get(tag);
      if (!value.isEmpty()) {
        tags.append(',')
            .append(layout.tagKeys().get(tag))
            .append('=')
            .append(value.replaceAll("[\\\\\\p{Cc}]", "_").replaceAll("[, =]", "\\\\$0"));
      }
    }
    return tags.toString();
  }

  private static String fields(Block block, int series) {
    StringJoiner fields = new StringJoiner(",");
    for (int i = 0; i < block.layout().fields().size(); i++) {
      Field field = block.layout().fields().get(i);
      float value = block.get(series, i);
      if (Float.isFinite(value)) {
        fields.add(
            field.name()
                + "="
                + switch (field.type()) {
                  case NUMBER -> Float.toString(value);
                  case BOOLEAN -> value == 0 ? "f" : "t";
                  case LABEL -> '"' + field.labels().get((int) value) + '"';
                });
      }
    }
    return fields.toString();
  }
}
