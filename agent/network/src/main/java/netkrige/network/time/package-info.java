/** The clock, and ranges of time on the UTC grid. */
package netkrige.network.time;
