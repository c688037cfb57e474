/** Reads the rates and counters that other pollers have put into InfluxDB. */
package netkrige.collector.influx;
