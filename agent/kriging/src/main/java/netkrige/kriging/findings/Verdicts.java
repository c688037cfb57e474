package netkrige.kriging.findings;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import netkrige.network.Disagreement;
import netkrige.network.FindingType;

/** What the checks make of one slot. Not thread-safe. */
final class Verdicts {
  final List<Disagreement> disagreements = new ArrayList<>();
  final BitSet suspectRows = new BitSet();
  final double[] misfitBps;

  /** By row, since when its readings may be wrong; zero where they are not in doubt. */
  final long[] doubtedSecond;

  Verdicts(int rowCount) {
    misfitBps = new double[rowCount];
    doubtedSecond = new long[rowCount];
  }

  void report(FindingType type, String subject, String message) {
    disagreements.add(new Disagreement(type, subject, message));
  }

  /**
   * Notes traffic that a row carries beyond what the config explains; negative if it is missing.
   */
  void misfit(int row, double bps) {
    misfitBps[row] = Math.abs(bps) > Math.abs(misfitBps[row]) ? bps : misfitBps[row];
  }

  /** Notes that a row's readings are not to be used. */
  void suspect(int row, long sinceSecond) {
    suspectRows.set(row);
    doubtedSecond[row] = sinceSecond;
  }
}
