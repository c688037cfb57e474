/** Reads loads and traffic surveys from CSV files. */
package netkrige.config.csv;
