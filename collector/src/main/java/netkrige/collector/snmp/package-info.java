/** Polls the interface counters of routers. */
package netkrige.collector.snmp;
