/** Reads the RRD files in which LibreNMS, Cacti and MRTG keep a port's rates. */
package netkrige.collector.rrd;
