package netkrige.collector.store;

/**
 * One series over a range of time, in order.
 *
 * @param values for each field that was asked for, a value per time; NaN for none
 */
public record Samples(long[] timesMillis, float[][] values) {}
