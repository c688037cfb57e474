/** Reads raw counters from Prometheus, and from servers with its query API. */
package netkrige.collector.prometheus;
