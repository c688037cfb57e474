/** Follows the counters that other pollers keep, and deals them out as ordinary or slow rates. */
package netkrige.collector.outside;
