package netkrige.network;

/**
 * A place where config, readings and model have disagreed for long enough to say so. Whoever sees
 * one reports it in every slot for as long as it lasts, and {@link Findings} does the rest.
 *
 * @param subject the name of a link, an edge total or a router; else {@code survey} or {@code
 *     model}
 * @param message the two numbers that disagree, and what to check
 */
public record Disagreement(FindingType type, String subject, String message) {}
