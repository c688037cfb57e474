/** The recorded ports from whichever source: as they are now, and as they were stored. */
package netkrige.collector.ports;
