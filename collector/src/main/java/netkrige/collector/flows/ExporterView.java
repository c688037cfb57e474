package netkrige.collector.flows;

/**
 * The traffic between two routers as one exporter saw it. Routers go by their position in the
 * config. A source of -1 is an unlisted address, and an exporter below 0 is no router.
 */
record ExporterView(int source, int destination, int exporter, boolean isEgress) {}
