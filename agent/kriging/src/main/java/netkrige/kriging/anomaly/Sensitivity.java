package netkrige.kriging.anomaly;

/**
 * What counts as an anomaly.
 *
 * @param persistenceSlots how many slots in a row must be off the same way
 * @param leastShare the least difference, as a share of the expected rate
 * @param falseAlarmsPerDay for the whole network
 */
public record Sensitivity(
    int persistenceSlots, double leastBps, double leastShare, double falseAlarmsPerDay) {}
