/** Turns the rates of ports into readings of links and edge totals. */
package netkrige.collector.metering;
