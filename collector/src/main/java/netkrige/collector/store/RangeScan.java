package netkrige.collector.store;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import netkrige.collector.slot.Column;
import netkrige.collector.slot.Layout;
import netkrige.collector.slot.Reduction;
import netkrige.collector.slot.Selection;
import netkrige.collector.slot.Window;

/** One read of a selection. Whole steps come from rollups, and the ragged ends from finer tiers. */
final class RangeScan {
  /** One column of one series: where it lies in a layout, and where it goes. */
  private record Wire(int series, int field, Reduction reduction, Fold fold) {}

  private final Database database;
  private final Selection selection;
  private final Window window;
  private final Fold[][] folds;

  RangeScan(Database database, Selection selection, Window window) {
    this.database = database;
    this.selection = selection;
    this.window = window;
    folds = new Fold[selection.series().size()][selection.columns().size()];
    for (Fold[] series : folds) {
      Arrays.setAll(
          series, column -> new Fold(selection.columns().get(column).reduction(), window.steps()));
    }
  }

  float[][][] run(Map<Long, Layout> layouts) throws SQLException {
    Map<List<String>, Integer> wanted = new HashMap<>();
    for (int i = 0; i < folds.length; i++) {
      wanted.put(selection.series().get(i), i);
    }
    for (Map.Entry<Long, Layout> layout : layouts.entrySet()) {
      List<Wire> wires = wires(layout.getValue(), wanted);
      if (!wires.isEmpty()) {
        cover(Tier.forStep(window.stepSeconds()), window.after(), window.until(), layout, wires);
      }
    }
    float[][][] values = new float[folds.length][selection.columns().size()][window.steps()];
    for (int series = 0; series < folds.length; series++) {
      for (int column = 0; column < values[series].length; column++) {
        for (int step = 0; step < values[series][column].length; step++) {
          values[series][column][step] = folds[series][column].value(step);
        }
      }
    }
    return values;
  }

  private List<Wire> wires(Layout layout, Map<List<String>, Integer> wanted) {
    List<Wire> wires = new ArrayList<>();
    for (int series = 0; series < layout.series().size(); series++) {
      Integer position =
          wanted.get(layout.series().get(series).subList(0, selection.tagKeys().size()));
      for (int i = 0; position != null && i < selection.columns().size(); i++) {
        Column column = selection.columns().get(i);
        int field = layout.fieldIndex(column.field().name());
        if (field >= 0) {
          wires.add(new Wire(series, field, column.reduction(), folds[position][i]));
        }
      }
    }
    return wires;
  }

  private void cover(
      Tier tier, long after, long until, Map.Entry<Long, Layout> layout, List<Wire> wires)
      throws SQLException {
    if (until <= after) {
      return;
    }
    // A limit can remove rollups while their slots are still held.
    long heldAfter = tier.isRollup() ? database.oldest(tier, 0) - tier.stepSeconds : after;
    long start = Math.max(Window.roundUp(after, tier.stepSeconds), heldAfter);
    long end = tier.isRollup() ? database.newest(tier, until) : until;
    if (end <= start) {
      cover(tier.finer(), after, until, layout, wires);
      return;
    }
    Fold.Source[] sources =
        wires.stream()
            .map(
                wire ->
                    Fold.Source.of(
                        tier, layout.getValue().fields(), wire.field(), wire.reduction()))
            .toArray(Fold.Source[]::new);
    database.scan(
        tier,
        layout.getKey(),
        start,
        end,
        (time, id, block) -> {
          int step = window.indexOf(time);
          for (int i = 0; i < sources.length; i++) {
            Wire wire = wires.get(i);
            wire.fold().add(step, block, wire.series(), sources[i]);
          }
        });
    cover(tier.finer(), after, start, layout, wires);
    cover(tier.finer(), end, until, layout, wires);
  }
}
