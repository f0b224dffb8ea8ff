package main

import (
	"flag"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/hedgefleet/hedge/internal/need"
)

func TestMain(m *testing.M) {
	testscript.Main(overlapping{m}, map[string]func(){"hedge": main})
}

// overlapping runs more tests at once than there are cores, as half of them mostly wait. With
// -short it does not, since that is how the race detector runs, under which none has time to spare.
type overlapping struct{ *testing.M }

func (o overlapping) Run() int {
	flag.Parse()
	chosen := testing.Short()
	flag.Visit(func(f *flag.Flag) { chosen = chosen || f.Name == "test.parallel" })
	if !chosen {
		_ = flag.Set("test.parallel", strconv.Itoa(runtime.GOMAXPROCS(0)+3)) // It takes any number.
	}
	return o.M.Run()
}

// nowhere is an environment in which a command that is given no address dials one of the test's
// own, and not a default, where a real fleet may be.
func nowhere(t testing.TB) []string {
	address := need.Address(t)
	return []string{"HEDGE_BROKER=nats://" + address, "HEDGE_MQTT=mqtt://" + address, "HEDGE_ROSBRIDGE=ws://" + address, "GORACE=atexit_sleep_ms=0 halt_on_error=1"}
}

// TestScripts runs the commands as users do. In a script, $ROOT is the checkout, `port NAME` sets
// a variable to a free address, and `exits N hedge ...` requires that exit code.
func TestScripts(t *testing.T) {
	t.Parallel()
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	port := func(ts *testscript.TestScript, _ bool, args []string) { ts.Setenv(args[0], need.Address(t)) }
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			env.Vars = append(env.Vars, nowhere(t)...)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "port": port, "eventually": eventually},
	})
}
