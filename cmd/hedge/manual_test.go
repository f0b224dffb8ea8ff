package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/cmd/internal/program"
)

// pages returns the manual's text by path.
func pages(t *testing.T) map[string]string {
	paths, _ := filepath.Glob("../../docs/*.md")
	texts := map[string]string{}
	for _, path := range append(paths, "../../README.md") {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(text)
	}
	return texts
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	linkedTo, heading := regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`), regexp.MustCompile(`(?m)^#+ (.*)`)
	punctuation := regexp.MustCompile(`[^\w -]`)
	manual, anchors := pages(t), map[string]bool{}
	for path, page := range manual {
		for _, title := range heading.FindAllStringSubmatch(page, -1) {
			anchors[path+"#"+strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-")] = true
		}
	}
	for path, page := range manual {
		for _, link := range linkedTo.FindAllStringSubmatch(fenced.ReplaceAllString(page, ""), -1) {
			target := path
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", filepath.Base(path), err)
			} else if link[2] != "" && !anchors[target+"#"+link[2]] {
				t.Errorf("%s: %s has no heading for #%s", filepath.Base(path), filepath.Base(target), link[2])
			}
		}
	}
}

func TestTheReadmeLeadsToEveryPage(t *testing.T) {
	manual := pages(t)
	for path := range manual {
		if name, isPage := strings.CutPrefix(path, "../../docs/"); isPage && !strings.Contains(manual["../../README.md"], "](docs/"+name+")") {
			t.Errorf("the README has no link to %s", name)
		}
	}
}

// Every command in a page's code blocks is run and must succeed, unless its reading says otherwise.
func TestTheManualsCommandsWork(t *testing.T) {
	t.Parallel()
	unread := len(readings)
	for path, page := range pages(t) {
		name := filepath.Base(path)
		read, particular := readings[name]
		if particular {
			unread--
		} else if len(commandsIn(page)) == 0 {
			continue
		}
		t.Run(name, func(t *testing.T) {
			if testing.Short() && (!slices.ContainsFunc(commandsIn(page), serves) || strings.Contains(page, "\nhedge sim ")) {
				t.Skip("mostly computes, which takes long under the race detector")
			}
			t.Parallel()
			r := newReader(t, page)
			if particular {
				read(r)
			}
			r.finish()
		})
	}
	if unread > 0 {
		t.Errorf("%d readings are of no page", unread)
	}
}

// readings gives pages what they take for granted, and checks what they promise.
var readings = map[string]func(*reader){
	"README.md": func(r *reader) {
		r.do(r.take("hedge up"))
		r.until("hedge status", "driving")
		r.stopServers()
		r.write("shown.yaml", r.blocks("yaml")[0])
		r.do("hedge check shown.yaml")
		r.expect("sim", "2 of 2 served")
		r.expect("replay", "order 1 .* is done")
		r.expect("--verify", "all the same")
	},
	"compose.md": func(r *reader) { r.write("fleet/fleet.yaml", r.example("starter.yaml")) },
	"dashboard.md": func(r *reader) {
		r.do("hedge init && hedge sim fleet.yaml --log run.jsonl.gz")
		r.expect("/api/order", `^{"id":"[-0-9a-f]+","seq":\d+}`)
		r.until(r.take("/api/frame"), `"region": "parts"`)
	},
	"orders.md": func(r *reader) {
		r.do("hedge up")
		r.until(r.take(".awaiting"), "load")
		r.until(r.take(".stage"), "done")
	},
	"editor.md": readEditor,
	"buildings.md": func(r *reader) { // These need a building; package rmfadapter's tests and the agent's play one.
		r.do(r.take("--credential") + " --help")
		r.prints(r.take("standin")+" --help", 0, "Usage")
		r.do(r.take("hedge rmf") + " --help")
	},
	"operations.md": readOperations,
	"paper.md":      func(r *reader) { r.do(r.take("figures") + " --help") }, // takes minutes; see figures.txtar
	"pddl.md": func(r *reader) {
		// The porter starts near the porch's far side, and the shelf is just beyond it, to keep the drive short.
		fleet, _, _ := strings.Cut(r.example("parcel.yaml", "[1, 1, 0]", "[2.9, 1.5, 0]", "[5, 1.5, 0.4]", "[3.9, 1.5, 0.4]"), "simulation:")
		r.write("examples/by-hand.yaml", fleet)
		r.do(r.take("hedge up"))
		r.until("hedge status", "signals on: bell")
		r.expect("open", `now ajar\(door\)`)
		r.until("hedge status", `until pick\(parcel, shelf\) is done`)
		r.expect("pick", `now holding\(parcel\)`)
	},
	"replay.md": func(r *reader) {
		r.write("changed.yaml", r.example("paper.yaml", "version: 1", "version: 1\ntuning: {controller: mpc}"))
		r.expect("--why", "until ru leaves q1")
		r.expect("--order", "waiting for ru")
		r.prints(r.take("--with"), program.ExitNo, "the first difference")
		r.expect("--verify", "all the same")
		r.do("hedge up")
		r.until("hedge status", "driving")
		r.do(r.take("--last"))
		r.do("hedge replay all.jsonl.gz --verify && hedge replay jam.jsonl.gz --verify")
		// No test has an hour's log.
		r.do("cp run.jsonl.gz all.jsonl.gz && " + strings.NewReplacer("1h5m", "15", "1h", "10").Replace(r.take("--from")))
		r.prints("hedge replay part.jsonl.gz --verify", 0, "all the same")
		r.expect("hedge report", `orders +\d done`)
	},
	"security.md": func(r *reader) {
		r.do("hedge init")
		r.expect("list", `(?s)robot.bo +revoked.*operator.night-shift +U`)
	},
	"simulation.md": func(r *reader) {
		// Of the summary, all but the first and the last line are the same on every machine.
		summary := strings.Split(strings.TrimSpace(r.blocks("")[0]), "\n")
		r.prints(r.take("sim"), program.ExitNo, regexp.QuoteMeta(strings.Join(summary[1:len(summary)-1], "\n")))
		// A shorter sweep of the ends of the range: one robot is too slow, and three are not.
		r.prints(strings.NewReplacer("1..4", "1,3", "10m", "4m", "--runs 3", "--runs 1").Replace(r.take("hedge sweep")), 0, `\n1 +([4-9]\d|\d{3})\b.*\n3 +[1-3]\d\b\S* +0 `)
	},
	"solver.md": func(r *reader) { // these take long; see bench.txtar
		r.do(r.take("bench") + " --help")
		r.do(r.take("--cases") + " --help")
	},
	"synth.md": func(r *reader) {
		r.write("patrol.pg", r.blocks("")[0])
		r.write("door.pddl", r.blocks("lisp")[0])
		r.write("enter.pddl", r.blocks("lisp")[1])
		for _, block := range r.blocks("") {
			if command, output, _ := strings.Cut(block, "\n"); strings.HasPrefix(command, "$ ") {
				r.expect(command[2:], "^"+regexp.QuoteMeta(output)+"$")
			}
		}
	},
	"vda5050.md": readVehicles,
	"robots.md": func(r *reader) {
		r.write("fleet.yaml", "version: 1\nsite: {size: [3, 2]}\nregions: {desk: {circle: [1.5, 1, 0.3]}}\nrobots: {r0: {start: [1, 1]}}\n")
		r.do("hedge keys fleet.yaml") // The page leaves these three to operations.md.
		r.do("hedge broker --data data --keys keys")
		r.do("hedge context fleet.yaml --credential keys/context.service.cred")
		send := r.take("send")
		r.robot(0)
		r.prints(send, 0, "order 1 to desk is done")
		for _, fleet := range []string{"stand-in", "driver"} { // each is a fresh start
			server := r.take("--data /tmp/")
			r.stopServers()
			r.url, r.exported = "nats://"+r.address(), nil
			r.do(strings.Replace(server, "/tmp/", fleet+"-", 1))
		}
	},
}

func readOperations(r *reader) {
	service := r.take("context")
	r.do(service)
	status := r.take("status")
	r.prints(status, 0, "ada +absent")
	r.expect("send", "order 1 .* is queued")
	r.expect("cancel", "order 1 .* is cancelled")
	r.expect("stop", "stops the fleet")
	r.expect("resume", "resumes the fleet")
	r.expect("apply", "configured")
	member := r.take("--cluster")
	r.stopServers()

	peers := strings.NewReplacer("n1:6222", r.address(), "n2:6222", r.address(), "n3:6222", r.address())
	var urls []string
	var ready []func()
	for _, name := range []string{"n1", "n2", "n3"} {
		own := strings.NewReplacer("--data data", "--data "+name, "--name n1", "--name "+name, "0.0.0.0:6222", name+":6222")
		r.url = "nats://" + r.address()
		urls, ready = append(urls, r.url), append(ready, r.start(peers.Replace(own.Replace(member))))
	}
	for _, await := range ready {
		await()
	}
	r.url = strings.Join(urls, ",")
	r.do(service)
	r.until(status, "ada +absent")
}
