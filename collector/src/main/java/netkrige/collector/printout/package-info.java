/** Reads routers' printouts of their IS-IS and OSPF databases into announcements. */
package netkrige.collector.printout;
