package netkrige.kriging.planning;

import netkrige.kriging.routing.Detours.Move;

/**
 * What changes of routes add to each link, {@code (A_new - A) x}, and what the last of them
 * strands. Flows come with several columns, such as one for each time, and all are worked out at
 * once. Immutable.
 */
final class Shift {
  /** Null for a link that is not touched. */
  private final float[][] byLink;

  private final float[] stranded;

  /** Of no change. */
  Shift(int linkCount, int columnCount) {
    byLink = new float[linkCount][];
    stranded = new float[columnCount];
  }

  /** After one more change. */
  Shift(Shift earlier, Rerouting rerouting, float[][] columnsByFlow) {
    byLink = earlier.byLink.clone();
    stranded = new float[earlier.stranded.length];
    boolean[] isOwn = new boolean[byLink.length];
    for (Move move : rerouting.moves()) {
      float[] columns = columnsByFlow[move.flow()];
      for (int i = 0; i < move.links().length; i++) {
        int link = move.links()[i];
        if (!isOwn[link]) {
          isOwn[link] = true;
          byLink[link] = byLink[link] == null ? new float[columns.length] : byLink[link].clone();
        }
        add(byLink[link], (float) move.shareChanges()[i], columns);
      }
      if (move.strandedShare() > 0) {
        add(stranded, (float) move.strandedShare(), columns);
      }
    }
  }

  static void add(float[] sum, float factor, float[] columns) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * columns[i];
    }
  }

  double addedBps(int link, int column) {
    return byLink[link] == null ? 0 : byLink[link][column];
  }

  double strandedBps(int column) {
    return stranded[column];
  }

  @SuppressWarnings("ReferenceEquality")
  boolean differsAt(int link, Shift earlier) {
    return byLink[link] != earlier.byLink[link];
  }
}
