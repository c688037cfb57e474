/** Finds routers, cables and metrics in OSPF and LLDP. */
package netkrige.collector.discovery;
