package rosbridge

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"
)

func TestBareNonNumbersBecomeNaNOutsideStrings(t *testing.T) {
	frame, err := decode([]byte(`{"op":"publish","topic":"/NaN \" Infinity","msg":[NaN, -Infinity, Infinity, null, -1.5e1]}`))
	if err != nil || frame.Topic != `/NaN " Infinity` {
		t.Fatalf("got %+v, %v", frame, err)
	}
	var numbers []Float
	if err := json.Unmarshal(frame.Msg, &numbers); err != nil || len(numbers) != 5 {
		t.Fatal(numbers, err)
	}
	for i, x := range numbers {
		if math.IsNaN(float64(x)) != (i < 4) || i == 4 && x != -15 {
			t.Errorf("number %d is %v", i, x)
		}
	}
}

func serve(t *testing.T, talk func(context.Context, *websocket.Conn)) (url string) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if socket, err := websocket.Accept(w, r, nil); err == nil {
			defer func() { _ = socket.CloseNow() }()
			talk(t.Context(), socket)
		}
	}))
	t.Cleanup(server.Close)
	return "ws" + strings.TrimPrefix(server.URL, "http")
}

func TestABadFrameIsSkippedAndASilentServerIsLeft(t *testing.T) {
	url := serve(t, func(ctx context.Context, socket *websocket.Conn) {
		for _, text := range []string{`{"op":`, `[]`, `{"op":"publish","topic":"/scan"}`} {
			_ = socket.Write(ctx, websocket.MessageText, []byte(text))
		}
		<-ctx.Done() // it does not read, and so answers no ping
	})
	heard := make(chan Frame, 3)
	conn, err := Dial(t.Context(), url, func(f Frame) { heard <- f })
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	select {
	case <-conn.Done():
	case <-time.After(time.Minute):
	}
	if err := conn.Err(); err == nil || !strings.Contains(err.Error(), "stopped answering") {
		t.Errorf("the socket ended with %v", err)
	}
	if len(heard) != 1 || (<-heard).Topic != "/scan" {
		t.Error("did not hear just the good frame")
	}
}

func TestAGoalIsCancelledUntilItEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ended, began := make(chan struct{}), time.Now()
	url := serve(t, func(ctx context.Context, socket *websocket.Conn) {
		for cancels := 0; ; {
			var r request
			if _, text, err := socket.Read(ctx); err != nil || json.Unmarshal(text, &r) != nil {
				return
			}
			if r.Op == "send_action_goal" {
				cancel()
			} else if time.Since(began) < acceptTime/2 {
				t.Error("the goal was cancelled before the robot could accept it")
			} else if cancels++; cancels == 2 { // the first is lost
				close(ended)
				_ = socket.Write(ctx, websocket.MessageText, fmt.Appendf(nil, `{"op":"action_result","id":%q,"status":5,"result":true}`, r.ID))
			}
		}
	})
	if err := Act(ctx, url, "/dock", "p/action/Dock"); !errors.Is(err, context.Canceled) {
		t.Errorf("it ended with %v", err)
	}
	select {
	case <-ended:
	case <-time.After(time.Minute):
		t.Error("the goal still runs")
	}
}

// The field names are those of rosbridge's protocol, which drops a frame with others in silence.
func TestFramesOnTheWire(t *testing.T) {
	sent := make(chan string, 8)
	url := serve(t, func(ctx context.Context, socket *websocket.Conn) {
		for {
			_, text, err := socket.Read(ctx)
			if err != nil {
				return
			}
			sent <- string(text)
		}
	})
	conn, err := Dial(t.Context(), url, func(Frame) {})
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	for _, c := range []struct {
		err  error
		want string
	}{
		{conn.Advertise("/a", "p/msg/A"), `{"op":"advertise","id":"advertise:/a","topic":"/a","type":"p/msg/A","queue_size":1}`},
		{Publish(conn, "/a", map[string]int{"data": 1}), `{"op":"publish","topic":"/a","msg":{"data":1}}`},
		{conn.Subscribe("/b", "p/msg/B", 0), `{"op":"subscribe","id":"subscribe:/b","topic":"/b","type":"p/msg/B"}`},
		{conn.Subscribe("/c", "p/msg/C", time.Second), `{"op":"subscribe","id":"subscribe:/c","topic":"/c","type":"p/msg/C","throttle_rate":1000,"queue_length":1}`},
		{conn.Unsubscribe("/b"), `{"op":"unsubscribe","id":"subscribe:/b","topic":"/b"}`},
	} {
		if c.err != nil {
			t.Fatal(c.err)
		}
		if got := <-sent; got != c.want {
			t.Errorf("sent %s, want %s", got, c.want)
		}
	}
}
