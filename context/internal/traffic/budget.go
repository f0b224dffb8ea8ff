package traffic

// Work is counted, not timed, so that the same log gives the same grants on any machine. A unit
// is about a tenth of a microsecond. What a cache saves is counted all the same, since a service
// that starts from a snapshot has none.
//
// A step that has begun is finished, so an event can cost a little more than workPerEvent.
const (
	workPerEvent  = 550_000
	workForCrowd  = 250_000 // This much of it is for the moves of crowded robots, and their guides,
	workForPuzzle = 100_000 // and this much for a puzzle.
	workToStart   = 350_000 // No search for a route is begun once the event has cost this much.
	workPerRoute  = 300_000 // A robot whose route costs more, and does not fit in the event, is moved as if it were crowded.
	workPerFlood  = 70      // It takes this much to find that a robot at some node would block others.
)

// A search that may be fruitless is not tried again until its work has been made up for, at these rates a second.
const (
	workPerRetrySecond  = 2_000_000 // This is for one robot's route,
	workPerPuzzleSecond = 200_000   // this for its puzzles,
	workPerLeaveSecond  = 400_000   // and this for the whole routes of all crowded robots together.
)

// allow lets the searches that follow do so much more work.
func (t *Traffic) allow(work int) { t.mostWork = t.work + work }

// spent reports whether searches must give up.
func (t *Traffic) spent() bool { return t.work >= t.mostWork }
