/** SNMP on the wire: messages, security, retries and walks. */
package netkrige.collector.snmp.protocol;
