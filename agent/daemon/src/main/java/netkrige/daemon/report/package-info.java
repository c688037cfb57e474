/** What commands print and write: tables, JSON and CSV. */
package netkrige.daemon.report;
