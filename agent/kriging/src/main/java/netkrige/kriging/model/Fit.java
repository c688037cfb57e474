package netkrige.kriging.model;

import java.util.List;
import netkrige.kriging.anomaly.LogRegression;
import netkrige.kriging.findings.Expectation;
import netkrige.kriging.findings.Suspects;
import netkrige.kriging.history.Regression;
import netkrige.kriging.history.RetiredLinkModel;
import netkrige.kriging.slow.SlowFit;
import netkrige.network.RoutingState;

/**
 * Everything needed to answer slots under one state of the routes. Immutable.
 *
 * @param second the newest slot that it has seen
 * @param retired those of the learning that hold under these routes
 * @param isFamiliar whether these are the usual routes
 * @param fingerprints by row, of the flows that it carries under these routes
 */
record Fit(
    long second,
    RoutingState routes,
    Learning learning,
    Regression regression,
    LogRegression logRegression,
    SlowFit slow,
    VirtualRows virtualRows,
    List<RetiredLinkModel> retired,
    boolean isFamiliar,
    double[] fingerprints,
    Suspects suspects,
    Expectation expectation) {}
