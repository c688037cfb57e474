package netkrige.storage.influx;

import java.util.ArrayList;
import java.util.List;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Field;
import netkrige.network.series.Reduction;
import netkrige.network.time.TimeRange;
import org.influxdb.dto.QueryResult;
import org.jspecify.annotations.Nullable;

/**
 * The columns that give aggregates step by step, and the way back from their rows. A step has a row
 * for each distinct word, and for each part of a range that was read in parts.
 */
final class StepRows {
  private static final String COUNT = "n";

  private StepRows() {}

  /** A part may end within a step, so the counts of its means follow the aggregates. */
  static String columns(List<Aggregate> aggregates, boolean isPart) {
    List<String> columns = new ArrayList<>();
    for (int i = 0; i < aggregates.size(); i++) {
      Aggregate aggregate = aggregates.get(i);
      boolean isNumber = aggregate.field().type() == Field.ValueType.NUMBER;
      String argument = "(" + InfluxClient.identifier(aggregate.field().name()) + ") AS ";
      columns.add(i, (isNumber ? aggregate.reduction().name() : "DISTINCT") + argument + "c" + i);
      if (isPart && isNumber && aggregate.reduction() == Reduction.MEAN) {
        columns.add("COUNT" + argument + COUNT + i);
      }
    }
    return String.join(", ", columns);
  }

  /** Fills blank steps with the aggregate that had this position in {@link #columns}. */
  static void reduce(
      QueryResult.Series series,
      int position,
      Aggregate aggregate,
      TimeRange range,
      float[] steps) {
    int countColumn = series.getColumns().indexOf(COUNT + position);
    double[] counts = new double[steps.length];
    for (List<Object> row : series.getValues()) {
      int step = range.indexOf(Math.floorDiv(((Number) row.get(0)).longValue(), 1000) + 1);
      float value = valueOf(row.get(1 + position), aggregate.field());
      if (step < 0 || step >= steps.length || Float.isNaN(value)) {
        continue;
      }
      double count = countColumn < 0 ? 1 : ((Number) row.get(countColumn)).doubleValue();
      counts[step] += count;
      float known = Float.isNaN(steps[step]) ? value : steps[step];
      steps[step] =
          switch (aggregate.reduction()) {
            case MIN -> Math.min(known, value);
            case MAX -> Math.max(known, value);
            case MEAN -> (float) (known + ((double) value - known) * count / counts[step]);
          };
    }
  }

  private static float valueOf(@Nullable Object cell, Field field) {
    if (cell instanceof Number number) {
      return number.floatValue();
    } else if (cell instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    return cell == null ? Float.NaN : field.valueOf(cell.toString());
  }
}
