package netkrige.storage.store;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Field;
import netkrige.network.series.Reduction;
import netkrige.network.series.Series;
import netkrige.network.time.TimeRange;
import netkrige.storage.slot.Layout;
import netkrige.storage.slot.Selection;

/** One read of a selection. Whole steps come from rollups, and the ragged ends from finer tiers. */
final class RangeScan {
  /** One column of one series: where it lies in a layout, and where it goes. */
  private record ColumnMapping(
      int series, int field, Reduction reduction, Reducer reducer, float[] labels) {}

  private final Database database;
  private final Selection selection;
  private final TimeRange range;
  private final Reducer[][] reducers;

  RangeScan(Database database, Selection selection, TimeRange range) {
    this.database = database;
    this.selection = selection;
    this.range = range;
    reducers = new Reducer[selection.series().size()][selection.aggregates().size()];
    for (Reducer[] series : reducers) {
      Arrays.setAll(
          series,
          column -> new Reducer(selection.aggregates().get(column).reduction(), range.steps()));
    }
  }

  List<Series> run(Map<Long, Layout> layouts) throws SQLException {
    Map<List<String>, Integer> wanted = new HashMap<>();
    for (int i = 0; i < reducers.length; i++) {
      wanted.put(selection.series().get(i), i);
    }
    for (Map.Entry<Long, Layout> layout : layouts.entrySet()) {
      List<ColumnMapping> mappings = mappings(layout.getValue(), wanted);
      if (!mappings.isEmpty()) {
        cover(Tier.forStep(range.stepSeconds()), range.after(), range.until(), layout, mappings);
      }
    }
    List<Series> answer = selection.blank(range);
    for (int series = 0; series < reducers.length; series++) {
      for (int i = 0; i < reducers[series].length; i++) {
        float[] values = answer.get(series).values(selection.aggregates().get(i));
        for (int step = 0; step < values.length; step++) {
          values[step] = reducers[series][i].value(step);
        }
      }
    }
    return answer;
  }

  private List<ColumnMapping> mappings(Layout layout, Map<List<String>, Integer> wanted) {
    List<ColumnMapping> mappings = new ArrayList<>();
    for (int series = 0; series < layout.series().size(); series++) {
      Integer position =
          wanted.get(layout.series().get(series).subList(0, selection.tagKeys().size()));
      for (int i = 0; position != null && i < selection.aggregates().size(); i++) {
        Aggregate column = selection.aggregates().get(i);
        int field = layout.fieldIndex(column.field().name());
        if (field >= 0) {
          mappings.add(
              new ColumnMapping(
                  series,
                  field,
                  column.reduction(),
                  reducers[position][i],
                  labels(layout.fields().get(field), column.field())));
        }
      }
    }
    return mappings;
  }

  /** What each stored word is now numbered. A word may be added anywhere, if the order stays. */
  private static float[] labels(Field stored, Field asked) {
    float[] values = new float[stored.labels().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = asked.valueOf(stored.labels().get(i));
    }
    return values;
  }

  private void cover(
      Tier tier,
      long after,
      long until,
      Map.Entry<Long, Layout> layout,
      List<ColumnMapping> mappings)
      throws SQLException {
    if (until <= after) {
      return;
    }
    // A limit can remove rollups while their slots are still held.
    long heldAfter = tier.isRollup() ? database.oldest(tier, 0) - tier.stepSeconds : after;
    long start = Math.max(TimeRange.roundUp(after, tier.stepSeconds), heldAfter);
    long end = tier.isRollup() ? database.newest(tier, until) : until;
    if (end <= start) {
      cover(tier.finer(), after, until, layout, mappings);
      return;
    }
    List<Field> fields = layout.getValue().fields();
    Reducer.BlockColumn[] sources =
        mappings.stream()
            .map(each -> Reducer.BlockColumn.of(tier, fields, each.field(), each.reduction()))
            .toArray(Reducer.BlockColumn[]::new);
    database.scan(
        tier,
        layout.getKey(),
        start,
        end,
        (time, id, block) -> {
          int step = range.indexOf(time);
          for (int i = 0; i < sources.length; i++) {
            ColumnMapping mapping = mappings.get(i);
            mapping.reducer().add(step, block, mapping.series(), sources[i], mapping.labels());
          }
        });
    cover(tier.finer(), after, start, layout, mappings);
    cover(tier.finer(), end, until, layout, mappings);
  }
}
