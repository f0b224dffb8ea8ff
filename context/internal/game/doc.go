// Package game is one robot's strategic game.
//
// [Compile] turns a robot's rules into automata. [Rules.Game] joins them with the
// cells of the site into a parity game for one order, and solves it for a strategy
// template. A [Player] follows the fleet through that game and says, for each
// context, where to go and what to avoid under each intent of the others.
//
// In a round the environment sets its propositions, then the robot stays or moves
// to a neighbouring cell and sets its signals, and then the automaton reads one
// letter. If the rules name the fleet's PDDL domain, the environment may also do one
// action of another's, and a robot that stays may do one of its own, whose outcome the
// environment picks. The objective is
//
//	assumptions -> guarantees & G F served
//
// where served is false from an order until the robot reaches its region. The
// formula is thus the same for every order, and its automaton's state carries over.
package game
