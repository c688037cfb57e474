/** Reads loads and slow readings, also as Grafana, InfluxDB, Cacti and rrdtool export them. */
package netkrige.config.loads;
