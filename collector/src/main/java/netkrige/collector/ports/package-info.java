/** The recorded ports as they are now, from whichever source, for the API. */
package netkrige.collector.ports;
