package netkrige.daemon.serve;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import netkrige.collector.ports.LatestPorts;
import netkrige.collector.snmp.RouterStatus;
import netkrige.datasource.source.NetworkSource;
import netkrige.network.Event;
import netkrige.network.Findings;
import netkrige.storage.history.History;
import org.jspecify.annotations.Nullable;

/**
 * What a view of the network reads besides its model. It outlives a reload.
 *
 * @param clockPause why slots wait for the clock; null if they do not
 * @param truth for a slot's end the simulated rate of every row; null outside the demo
 */
public record ViewSources(
    History history,
    Duration interval,
    Supplier<List<RouterStatus>> routers,
    LatestPorts ports,
    Supplier<List<NetworkSource.Check>> health,
    Supplier<@Nullable String> clockPause,
    Supplier<List<Event>> openEvents,
    Findings findings,
    Supplier<@Nullable Function<Instant, double[]>> truth) {}
