// Package survey looks over a whole floor for people who are setting a site up: where a model
// of robot can drive ([Cover]), and where a first fleet's robots and stations could be ([Suggest]).
package survey
