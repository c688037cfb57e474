package netkrige.collector.outside;

import java.time.Duration;

/**
 * How a source fits the slots.
 *
 * @param readDelay how long after its end a slot may wait for the source
 * @param isPatient whether slots also wait out its outages, as they do when it is all there is
 */
public record SourceTiming(Duration interval, Duration readDelay, boolean isPatient) {}
