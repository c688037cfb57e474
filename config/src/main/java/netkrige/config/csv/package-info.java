/** Reads CSV as spreadsheets save it, and traffic surveys from it. */
package netkrige.config.csv;
