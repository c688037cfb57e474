/** Writes slots to InfluxDB, and reads them back. */
package netkrige.storage.influx;
