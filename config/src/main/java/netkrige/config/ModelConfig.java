package netkrige.config;

import java.util.List;

/**
 * How virtual links are estimated.
 *
 * @param demands the traffic survey; empty if there is none
 */
public record ModelConfig(List<Demand> demands) {}
