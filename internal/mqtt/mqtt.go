// Package mqtt is a connection to an MQTT 3.1.1 broker that mends itself, and queues nothing
// while it is down: whoever uses it says again what goes unanswered.
package mqtt

import (
	"crypto/rand"
	"crypto/tls"
	"errors"
	"fmt"
	"maps"
	"net"
	"net/url"
	"slices"
	"sync"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
)

const (
	patience   = 5 * time.Second
	retryPause = 500 * time.Millisecond
)

// Broker is where and as whom to connect.
type Broker struct {
	URL            string // mqtt://HOST:PORT, or mqtts:// for TLS
	User, Password string
	TLS            *tls.Config // nil trusts the machine's authorities
}

// Message is one that has come, or a last will.
type Message struct {
	Topic    string
	Data     []byte
	Retained bool // The broker had kept it, so it may be old.
}

// Options says what a connection does.
type Options struct {
	Topics []string // It hears these from the start.
	Will   *Message
	// Hear is called for each message in turn, and must not block.
	Hear func(Message)
	// Changed is called with nil once connected and subscribed, and otherwise with why not. It may be nil.
	Changed func(error)
}

// Conn is safe for concurrent use.
type Conn struct {
	options Options
	client  *paho.ClientOptions
	wake    chan struct{}
	closing chan struct{}
	running sync.WaitGroup

	mu     sync.Mutex
	up     paho.Client // nil while it is down
	topics []string
}

// Dial returns at once, and connects in the background. It fails only for a URL that makes no sense.
func Dial(b Broker, options Options) (*Conn, error) {
	address, err := url.Parse(b.URL)
	ports := map[string]string{"mqtt": "1883", "mqtts": "8883"}
	if err != nil || ports[address.Scheme] == "" || address.Hostname() == "" {
		return nil, errors.New("the MQTT broker's address is not mqtt://HOST:PORT or mqtts://HOST:PORT") // It may hold a password.
	}
	if address.Port() == "" {
		address.Host = net.JoinHostPort(address.Hostname(), ports[address.Scheme])
	}
	const version311, idLength = 4, 18 // A broker need not take an id of more than 23 characters.
	client := paho.NewClientOptions().SetProtocolVersion(version311).SetClientID("hedge" + rand.Text()[:idLength]).
		SetUsername(b.User).SetPassword(b.Password).SetTLSConfig(b.TLS).SetAutoReconnect(false).
		SetKeepAlive(patience).SetPingTimeout(patience).SetConnectTimeout(patience).SetWriteTimeout(time.Second).
		SetDefaultPublishHandler(func(_ paho.Client, m paho.Message) { options.Hear(Message{m.Topic(), m.Payload(), m.Retained()}) })
	client.Servers = []*url.URL{address}
	if will := options.Will; will != nil {
		client.SetBinaryWill(will.Topic, will.Data, 1, will.Retained)
	}
	if options.Changed == nil {
		options.Changed = func(error) {}
	}
	c := &Conn{options: options, topics: options.Topics, client: client, wake: make(chan struct{}, 1), closing: make(chan struct{})}
	c.running.Go(c.keep)
	return c, nil
}

func (c *Conn) keep() {
	for {
		err := c.session()
		if err == nil {
			return
		}
		c.options.Changed(fmt.Errorf("no link to the MQTT broker at %s: %w", c.client.Servers[0].Host, err))
		select {
		case <-c.closing:
			return
		case <-time.After(retryPause):
		}
	}
}

// session holds one connection, and returns nil if it was closed on purpose.
func (c *Conn) session() error {
	const farewell = 250 // milliseconds
	lost := make(chan error, 1)
	client := paho.NewClient(c.client.SetConnectionLostHandler(func(_ paho.Client, err error) { lost <- err }))
	defer client.Disconnect(farewell)
	if err := await(client.Connect()); err != nil {
		return err
	}
	defer c.use(nil)
	c.use(client)
	for subscribed := map[string]bool{}; ; {
		if err := c.subscribe(client, subscribed); err != nil {
			return err
		}
		c.options.Changed(nil)
		select {
		case <-c.wake:
		case err := <-lost:
			return err
		case <-c.closing:
			return nil
		}
	}
}

func await(token paho.Token) error {
	if !token.WaitTimeout(2 * patience) {
		return errors.New("it does not answer")
	}
	return token.Error()
}

func (c *Conn) use(client paho.Client) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.up = client
}

func (c *Conn) subscribe(client paho.Client, subscribed map[string]bool) error {
	const refused = 0x80
	c.mu.Lock()
	topics := c.topics
	c.mu.Unlock()
	for topic := range maps.Clone(subscribed) {
		if !slices.Contains(topics, topic) {
			delete(subscribed, topic)
			client.Unsubscribe(topic)
		}
	}
	added := map[string]byte{}
	for _, topic := range topics {
		if !subscribed[topic] {
			added[topic], subscribed[topic] = 0, true
		}
	}
	if len(added) == 0 {
		return nil
	}
	token := client.SubscribeMultiple(added, nil)
	if err := await(token); err != nil {
		return err
	}
	for topic, code := range token.(*paho.SubscribeToken).Result() {
		if code == refused {
			return fmt.Errorf("it refuses a subscription to %q", topic)
		}
	}
	return nil
}

// Listen replaces the topics that the connection hears.
func (c *Conn) Listen(topics []string) {
	c.mu.Lock()
	c.topics = topics
	c.mu.Unlock()
	select {
	case c.wake <- struct{}{}:
	default:
	}
}

// Publish sends a message at most once, and reports whether there was a link to send it on.
func (c *Conn) Publish(m Message) bool {
	c.mu.Lock()
	client := c.up
	c.mu.Unlock()
	return client != nil && client.Publish(m.Topic, 0, m.Retained, m.Data).Error() == nil
}

// Close disconnects, so that no will is sent.
func (c *Conn) Close() {
	close(c.closing)
	c.running.Wait()
}
