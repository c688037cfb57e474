package netkrige.config.loads;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import netkrige.config.text.Spelling;

/** Which rows a file has rates of, and whether those may be netkrige's own estimates. */
final class RatedRows {
  private final KnownRows rows;
  private final BitSet named = new BitSet();
  private final BitSet mayBeEstimated = new BitSet();
  private final BitSet estimated = new BitSet();
  private final BitSet marked = new BitSet();

  RatedRows(KnownRows rows) {
    this.rows = rows;
  }

  /** Takes series that share their lines, so that a mark with no link holds for all of them. */
  void addSideBySide(List<FileSeries> all) {
    boolean hasMarkForAll = all.stream().anyMatch(series -> series.row() == FileSeries.WHOLE_ROW);
    for (FileSeries series : all) {
      boolean isRates = series.content() == FileSeries.Content.RATES;
      boolean isOwnMark =
          series.content() == FileSeries.Content.MARKS && series.row() != FileSeries.WHOLE_ROW;
      if (isRates) {
        named.set(series.row());
      }
      if (series.mayBeEstimated()) {
        mayBeEstimated.set(series.row());
      }
      if (isOwnMark || (isRates && hasMarkForAll)) {
        marked.set(series.row());
      }
    }
  }

  void addEstimate(int row) {
    estimated.set(row);
  }

  boolean hasEstimates(int row) {
    return estimated.get(row);
  }

  /**
   * A rate of netkrige's own with no mark is an estimate for sure if the config reads only other
   * links.
   */
  BitSet usable(Consumer<String> notes) {
    if (!estimated.isEmpty()) {
      notes.accept(
          "left out the rates that are marked as estimates, of "
              + Spelling.list(estimated.stream().mapToObj(rows.names()::get).toList()));
    }
    BitSet usable = (BitSet) named.clone();
    BitSet unmarked = (BitSet) mayBeEstimated.clone();
    unmarked.andNot(marked);
    if (unmarked.isEmpty()) {
      return usable;
    }
    List<String> left = new ArrayList<>();
    for (int row : unmarked.stream().toArray()) {
      if (!rows.measured().isEmpty() && !rows.measured().get(row)) {
        usable.clear(row);
        left.add(rows.names().get(row));
      }
    }
    notes.accept(
        "netkrige_link also holds estimates, and this export does not mark them; select the field estimated too"
            + (left.isEmpty()
                ? ""
                : ". Passed over, since the config does not measure them: " + Spelling.list(left)));
    return usable;
  }
}
