package netkrige.collector.outside;

/**
 * What all the counters of one source have in common.
 *
 * @param startMillis the end of the last slot that was done before the source was opened
 */
record TrackSettings(long slotMillis, long startMillis, int counterBits) {}
