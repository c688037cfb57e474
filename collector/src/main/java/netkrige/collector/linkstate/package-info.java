/** The link-state graph of OSPF or IS-IS, and the routing that follows it. */
package netkrige.collector.linkstate;
