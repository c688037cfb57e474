package netkrige.kriging.flows;

import org.jspecify.annotations.Nullable;

/**
 * How well the flows' means are known. Immutable.
 *
 * @param errorBps by row, the mean error of a level that has no typical rate
 * @param surveyScale what the survey was multiplied by; 1 without one
 * @param doubt null with a survey
 */
public record Levels(
    double[] errorBps, double surveyScale, @Nullable LevelDoubt doubt, LevelTest test) {}
