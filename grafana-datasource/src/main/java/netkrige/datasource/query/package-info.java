/** Turns a query into frames: charts, tables and graphs. */
package netkrige.datasource.query;
