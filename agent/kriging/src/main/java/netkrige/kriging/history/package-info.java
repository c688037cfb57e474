/** What is learned from past readings, and the gaps that it fills. */
package netkrige.kriging.history;
