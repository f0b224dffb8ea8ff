package main

import (
	"cmp"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/internal/need"
)

var (
	fenced = regexp.MustCompile("(?ms)^ *```(\\w*)\n(.*?)^ *```")
	// A command, without its prompt, its comment or an & at its end.
	shown = regexp.MustCompile(`(?m)^ *(?:\$ )?((?:hedge|export|go run \./cmd/hedge|curl|openssl) .*?)(?: +#.*| &)?$`)

	servesPage    = regexp.MustCompile(`^hedge (up|dashboard|edit|replay .*--http)\b`)
	servesMetrics = regexp.MustCompile(`^hedge (broker|context|dashboard|standin|vda5050 --mqtt)\b`)
	startsBroker  = regexp.MustCompile(`^hedge (up|broker)\b`)
	addressFlag   = regexp.MustCompile(` --(listen|http) \S+`)
	brokerAddress = regexp.MustCompile(`nats://\S+:4222`)
	otherProgram  = regexp.MustCompile(`\b(curl|jq|openssl) `)
)

// commandsIn returns the commands in a page's code blocks, as a shell takes them.
func commandsIn(page string) (commands []string) {
	for _, block := range fenced.FindAllStringSubmatch(page, -1) {
		for _, line := range shown.FindAllStringSubmatch(strings.ReplaceAll(block[2], "\\\n", " "), -1) {
			commands = append(commands, strings.Replace(line[1], "go run ./cmd/hedge", "hedge", 1))
		}
	}
	return commands
}

// serves reports whether a command goes on running.
func serves(line string) bool { return servesPage.MatchString(line) || servesMetrics.MatchString(line) }

// reader types a page's commands into a shell, in their order and in a folder of its own.
// Only addresses are changed, to free ports on loopback.
type reader struct {
	*deployment
	page     string
	left     []string
	nowhere  []string
	exported []string
	web      string // where the first dashboard is
	servers  []*exec.Cmd
}

func newReader(t *testing.T, page string) *reader {
	r := &reader{deployment: &deployment{TB: t, dir: t.TempDir()}, page: page, left: commandsIn(page), nowhere: nowhere(t)}
	r.url = "nats://" + r.address()
	examples, err := filepath.Abs("../../examples")
	r.must(err)
	r.must(os.CopyFS(filepath.Join(r.dir, "examples"), os.DirFS(examples)))
	t.Cleanup(r.stopServers)
	return r
}

// take returns the next command that holds a text, having done those before it.
func (r *reader) take(text string) string {
	r.Helper()
	i := slices.IndexFunc(r.left, func(line string) bool { return strings.Contains(line, text) })
	if i < 0 {
		r.Fatalf("the page has no further command with %q", text)
	}
	for _, line := range r.left[:i] {
		r.do(line)
	}
	line := r.left[i]
	r.left = r.left[i+1:]
	return line
}

// expect goes as far as the command that holds a text, which must print a match of the pattern.
func (r *reader) expect(text, pattern string) {
	r.Helper()
	r.prints(r.take(text), 0, pattern)
}

func (r *reader) finish() {
	r.Helper()
	for _, line := range r.left {
		r.do(line)
	}
}

// do runs a command that must succeed, or starts one that goes on running.
func (r *reader) do(line string) {
	r.Helper()
	switch variables, exported := strings.CutPrefix(line, "export "); {
	case exported:
		r.exported = append(r.exported, strings.Fields(brokerAddress.ReplaceAllString(variables, r.url))...)
	case serves(line):
		r.start(line)()
	default:
		r.prints(line, 0, "")
	}
}

func (r *reader) prints(line string, code int, pattern string) {
	r.Helper()
	r.Log("$", line)
	cmd := r.shell(line)
	cmd.Stderr = r.Output()
	out, err := cmd.Output()
	if cmd.ProcessState.ExitCode() != code || !regexp.MustCompile(pattern).Match(out) {
		r.Fatalf("%s: %v; want exit status %d and a match of %q in:\n%s", line, err, code, pattern, out)
	}
}

// until runs a command until it succeeds and prints a match of the pattern.
func (r *reader) until(line, pattern string) {
	r.Helper()
	r.await(line+" prints "+pattern, func() bool {
		out, err := r.shell(line).Output()
		return err == nil && regexp.MustCompile(pattern).Match(out)
	})
}

// start starts a server, and returns a function that waits for it to be ready.
func (r *reader) start(line string) (await func()) {
	r.Log("$", line, "&")
	var probes []string
	flags := ""
	switch {
	case strings.HasPrefix(line, "hedge standin"):
		flags += " --listen " + r.address()
	case startsBroker.MatchString(line):
		flags += " --listen " + strings.TrimPrefix(r.url, "nats://")
	}
	if servesPage.MatchString(line) {
		address := r.address()
		r.web = cmp.Or(r.web, address)
		flags, probes = flags+" --http "+address, append(probes, address+"/")
	}
	if servesMetrics.MatchString(line) {
		address := r.address()
		flags, probes = flags+" --metrics "+address, append(probes, address+"/healthz")
	}
	server := r.shell("exec " + addressFlag.ReplaceAllString(line, "") + flags)
	server.Stderr = r.Output()
	r.must(server.Start())
	r.servers = append(r.servers, server)
	return func() {
		r.Helper()
		for _, probe := range probes {
			r.await(line+" answers at "+probe, func() bool { return answers("http://" + probe) })
		}
	}
}

func answers(url string) bool {
	response, err := (&http.Client{Timeout: 5 * time.Second}).Get(url)
	if err != nil {
		return false
	}
	defer response.Body.Close()
	return response.StatusCode == http.StatusOK
}

// stopServers fails the test if one has given up.
func (r *reader) stopServers() {
	for _, server := range slices.Backward(r.servers) {
		_ = server.Process.Kill() // it may be dead already
		if err := server.Wait(); server.ProcessState.Exited() {
			r.Errorf("%s ended by itself: %v", server.Args[2], err)
		}
	}
	r.servers = nil
}

func (r *reader) shell(line string) *exec.Cmd {
	for _, program := range otherProgram.FindAllStringSubmatch(line, -1) {
		need.Program(r, program[1])
	}
	line = brokerAddress.ReplaceAllString(line, r.url)
	cmd := exec.Command(need.Program(r, "sh"), "-c", strings.ReplaceAll(line, "localhost:8080", r.web))
	cmd.Dir = r.dir
	cmd.Env = slices.Concat(r.nowhere, []string{"PATH=" + os.Getenv("PATH"), "TMPDIR=" + r.dir, "HEDGE_BROKER=" + r.url}, r.exported)
	return cmd
}

// write makes a file that the page takes for the reader's own.
func (r *reader) write(name, text string) {
	path := filepath.Join(r.dir, name)
	r.must(os.MkdirAll(filepath.Dir(path), 0o700))
	r.must(os.WriteFile(path, []byte(text), 0o600))
}

// example returns the text of a file in examples, with each old text of some pairs replaced by the new.
func (r *reader) example(name string, pairs ...string) string {
	text, err := os.ReadFile(filepath.Join(r.dir, "examples", name))
	r.must(err)
	return strings.NewReplacer(pairs...).Replace(string(text))
}

// blocks returns the page's code blocks in one language.
func (r *reader) blocks(language string) (texts []string) {
	for _, block := range fenced.FindAllStringSubmatch(r.page, -1) {
		if block[1] == language {
			texts = append(texts, block[2])
		}
	}
	return texts
}
