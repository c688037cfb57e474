package netkrige.collector.flows;

/**
 * A view that counts, in whole or in part, as traffic between two routers.
 *
 * @param exit -1 if it is not known
 */
record CountedView(ExporterView view, int entrance, int exit, double share) {}
