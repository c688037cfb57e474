/** The link-state graph of OSPF or IS-IS, and how it matches the routers and links of a config. */
package netkrige.collector.linkstate;
