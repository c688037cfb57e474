package netkrige.collector.flows;

import netkrige.config.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * One flow record, with its bytes scaled up by its sampling rate.
 *
 * @param exporter null if the record does not say
 * @param bgpNextHop null if the record does not say
 * @param isEgress whether the exporter counted it on the way out
 * @param isTimedByArrival whether its start and end are only when the collector got it
 */
record FlowRecord(
    Prefix source,
    Prefix destination,
    @Nullable Prefix exporter,
    @Nullable Prefix bgpNextHop,
    boolean isEgress,
    double bytes,
    long startMillis,
    long endMillis,
    boolean isTimedByArrival) {}
