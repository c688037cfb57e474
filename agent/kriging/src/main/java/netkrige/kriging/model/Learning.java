package netkrige.kriging.model;

import java.util.BitSet;
import java.util.List;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.history.RetiredLinkModel;

/**
 * What the window has taught, whatever the present routes are.
 *
 * @param flows as learned under the usual routes
 * @param retired for the rows that are no longer measured, the most recently retired first
 * @param levelsTestedSecond when the doubt in levels was last measured
 * @param suspectRows those that the flows were learned without
 */
record Learning(
    FlowFit flows, List<RetiredLinkModel> retired, long levelsTestedSecond, BitSet suspectRows) {}
