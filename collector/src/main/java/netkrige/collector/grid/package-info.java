/** Ticks on the UTC grid. */
package netkrige.collector.grid;
