package netkrige.kriging.matrix;

import netkrige.kriging.flows.LearnedFlows;
import netkrige.network.Estimates;
import netkrige.network.RoutingState;

/** A slot's estimates, the routes that it had, and what the model has learned. Immutable. */
public record AnsweredSlot(LearnedFlows learned, RoutingState routes, Estimates estimates) {}
