/** Queries over the local store and InfluxDB. */
package netkrige.storage.history;
