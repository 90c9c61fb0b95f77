package check

// The tests are outside the package, since their helpers import it.
var (
	MinimumCut                  = minimumCut
	LightestConnectedDominating = lightestConnectedDominating
)
