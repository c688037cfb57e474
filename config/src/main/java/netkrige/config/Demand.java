package netkrige.config;

/**
 * The surveyed traffic from one router to another.
 *
 * @param stddevBps NaN if the survey gives none
 */
public record Demand(String source, String destination, double meanBps, double stddevBps) {}
